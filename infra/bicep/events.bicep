metadata description = 'Sends the events of uploads to the app. It follows the code, since only a started app has the key of the webhook.'

param appName string
param storageName string
param location string = resourceGroup().location

@description('The system topic that the account has already, if any. It may have only one, and Defender for Storage makes its own.')
param existingTopicName string = ''

@description('Event Grid cannot call an app on a private network, so its events then go through a queue.')
param privateNetwork bool = false

var topicName = existingTopicName == '' ? '${storageName}-events' : existingTopicName
var queueName = 'upload-events'
var queueDataMessageSender = 'c6a89b2d-59bc-44d0-9896-0f6e12d7b80a'

resource app 'Microsoft.Web/sites@2024-11-01' existing = {
  name: appName
}

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' existing = {
  name: storageName
}

resource queue 'Microsoft.Storage/storageAccounts/queueServices/queues@2025-01-01' existing = {
  name: '${storageName}/default/${queueName}'
}

// A topic that exists is left as it is, unless it needs an identity: only its own gets past the account's firewall.
resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' = if (existingTopicName == '' || privateNetwork) {
  name: topicName
  location: location
  identity: { type: 'SystemAssigned' }
  properties: { source: account.id, topicType: 'Microsoft.Storage.StorageAccounts' }
}

resource sender 'Microsoft.Authorization/roleAssignments@2022-04-01' = if (privateNetwork) {
  name: guid(account.id, topicName, queueDataMessageSender)
  scope: queue
  properties: {
    principalId: topic!.identity.principalId
    principalType: 'ServicePrincipal'
    roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', queueDataMessageSender)
  }
}

var webhook = 'https://${app.properties.defaultHostName}/runtime/webhooks/blobs?functionName=Host.Functions.SolveUpload'

resource uploads 'Microsoft.EventGrid/systemTopics/eventSubscriptions@2025-02-15' = {
  // The topic may not be this template's own.
  #disable-next-line use-parent-property
  name: '${topicName}/uploads'
  dependsOn: [topic, sender]
  properties: {
    eventDeliverySchema: 'EventGridSchema'
    filter: {
      includedEventTypes: ['Microsoft.Storage.BlobCreated']
      subjectBeginsWith: '/blobServices/default/containers/instances/'
    }
    destination: privateNetwork
      ? null
      : {
          endpointType: 'WebHook'
          properties: {
            endpointUrl: '${webhook}&code=${listKeys('${app.id}/host/default', app.apiVersion).systemKeys.blobs_extension}'
          }
        }
    deliveryWithResourceIdentity: privateNetwork
      ? {
          identity: { type: 'SystemAssigned' }
          destination: { endpointType: 'StorageQueue', properties: { resourceId: account.id, queueName: queueName } }
        }
      : null
    // An event that is refused with 400, 401, 403 or 413 is not retried. The watchdog finds its upload in the container.
    retryPolicy: { maxDeliveryAttempts: 30, eventTimeToLiveInMinutes: 1440 }
  }
}
