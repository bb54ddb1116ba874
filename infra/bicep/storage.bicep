metadata description = 'The storage account: no keys and no anonymous access, so that roles are the only way in.'

@minLength(3)
@maxLength(24)
param name string

param location string

@description('The object id of the identity of the app.')
param appObjectId string

@description('The object ids of those who upload and read.')
param plannerObjectIds string[]

@description('Whether it answers only through private endpoints, and to trusted Azure services such as Event Grid.')
param isPrivate bool

@description('The queue for the ends of jobs, if any.')
param eventQueue string

var queueNames = filter(['upload-events', eventQueue], queue => queue != '')
var containerNames = ['instances', 'sweeps', 'results', 'index', 'scratch', 'packages']

var roles = {
  reader: 'acdd72a7-3385-48ef-bd42-f606fba81ae7'
  blobDataOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  blobDataContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  blobDataReader: '2a2b9908-6ea1-4ae2-8e65-a410df84e7d1'
  queueDataContributor: '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
  tableDataContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
}

// The host and the blob trigger need to own blobs; Durable Functions adds queues and tables.
var appRoles = [roles.blobDataOwner, roles.queueDataContributor, roles.tableDataContributor]

var plannerRoles = [
  { container: 'instances', role: roles.blobDataContributor }
  { container: 'sweeps', role: roles.blobDataContributor }
  { container: 'results', role: roles.blobDataReader }
]

var plannerGrants = flatten(map(plannerObjectIds, id => map(plannerRoles, grant => union(grant, { id: id }))))

resource account 'Microsoft.Storage/storageAccounts@2025-01-01' = {
  name: name
  location: location
  kind: 'StorageV2'
  sku: { name: 'Standard_LRS' }
  properties: {
    allowSharedKeyAccess: false
    allowBlobPublicAccess: false
    defaultToOAuthAuthentication: true
    supportsHttpsTrafficOnly: true
    minimumTlsVersion: 'TLS1_2'
    networkAcls: { defaultAction: isPrivate ? 'Deny' : 'Allow', bypass: 'AzureServices' }
  }

  resource blobs 'blobServices' = {
    name: 'default'
  }

  resource queues 'queueServices' = {
    name: 'default'

    resource each 'queues' = [for queue in queueNames: { name: queue }]
  }

  // The watchdog removes abandoned scratch blobs, since a sweep may outlast any age. A deployment cannot delete the rule of
  // release 0.1, so this turns it off.
  resource lifecycle 'managementPolicies' = {
    name: 'default'
    properties: {
      policy: {
        rules: [
          {
            name: 'abandonedScratch'
            type: 'Lifecycle'
            enabled: false
            definition: {
              filters: { blobTypes: ['blockBlob'], prefixMatch: ['scratch/'] }
              actions: { baseBlob: { delete: { daysAfterModificationGreaterThan: 30 } } }
            }
          }
        ]
      }
    }
  }
}

resource containers 'Microsoft.Storage/storageAccounts/blobServices/containers@2025-01-01' = [
  for container in containerNames: {
    parent: account::blobs
    name: container
    properties: { publicAccess: 'None' }
  }
]

resource appAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for role in appRoles: {
    name: guid(account.id, appObjectId, role)
    scope: account
    properties: {
      principalId: appObjectId
      principalType: 'ServicePrincipal'
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', role)
    }
  }
]

resource plannerAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for grant in plannerGrants: {
    name: guid(account.id, grant.container, grant.id, grant.role)
    scope: containers[indexOf(containerNames, grant.container)]
    properties: {
      principalId: grant.id
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', grant.role)
    }
  }
]

// The portal finds an account and lists its containers only for a reader. This role shows no data and no key.
resource portalAccess 'Microsoft.Authorization/roleAssignments@2022-04-01' = [
  for id in plannerObjectIds: {
    name: guid(account.id, id, roles.reader)
    scope: account
    properties: {
      principalId: id
      roleDefinitionId: subscriptionResourceId('Microsoft.Authorization/roleDefinitions', roles.reader)
    }
  }
]

output id string = account.id
output name string = account.name
output packagesUrl string = '${account.properties.primaryEndpoints.blob}packages'
