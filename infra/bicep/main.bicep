metadata description = 'A Flex Consumption app with its storage, identity and monitoring. The code follows, and then events.bicep.'

@description('Starts the name of every resource: small letters and digits.')
@minLength(3)
@maxLength(11)
param name string = 'lineup'

@description('A region that offers Flex Consumption.')
param location string = resourceGroup().location

@description('The most instances that each group of functions scales to. It caps both the cost and the speed of a search.')
@minValue(1)
@maxValue(1000)
param maximumInstances int = 8

@description('An instance of 2048 MB has one core, and one of 4096 MB has two.')
@allowed([2048, 4096])
param instanceMemoryMB int = 2048

@description('Instances kept ready for the orchestrations. They are paid for while idle; with 0 the first solve waits for a start.')
@minValue(0)
param alwaysReadyInstances int = 1

@description('Instances kept ready for the page and the routes, which scale apart from the orchestrations. They are paid for while idle.')
@minValue(0)
param alwaysReadyHttpInstances int = 0

@description('The object id of a group or user who may upload instances and sweeps, and read results. Whoever deploys may too.')
param plannersObjectId string = ''

@description('The application id of a registration in Entra ID. With it, callers sign in and the function key opens nothing.')
param signInClientId string = ''

@description('The time limit that no solve may exceed.')
@minValue(1)
@maxValue(604800)
param longestSolveSeconds int = 604800

@description('How long one sweep may run in all.')
@minValue(1)
param longestSweepSeconds int?

@description('How many jobs one caller may have queued or running.')
@minValue(1)
@maxValue(1000)
param openJobsPerCaller int?

@description('How long a job is kept after its end.')
@minValue(1)
param keepResultsDays int?

@description('How long a blob stays in instances.')
@minValue(1)
param keepUploadsDays int?

@description('How long Durable Functions keeps the history of an orchestration that has ended.')
@minValue(1)
param keepHistoryDays int?

@description('The https addresses at or under which a job may have its webhook, with spaces between.')
param webhookAddresses string = ''

@description('What webhooks are signed with: at least 24 bytes in base64, or a Key Vault reference to them.')
@secure()
param webhookSecret string = ''

@description('A queue to make in the storage account, which gets a CloudEvent for every job that ends.')
param eventQueue string = ''

@description('Who is mailed when an alert fires. Without it there are no alert rules.')
param alertEmail string = ''

@description('An OpenTelemetry collector that gets the metrics too.')
param collectorUrl string = ''

@description('The largest request. A larger file is sent compressed, or as a blob.')
@minValue(1)
@maxValue(100)
param largestRequestMB int = 32

@description('Whether the app and its storage answer only on a virtual network.')
param privateNetwork bool = false

@description('The addresses of that network.')
param networkRange string = '10.40.0.0/24'

var suffix = uniqueString(resourceGroup().id)
var cores = instanceMemoryMB / 2048
var authority = '${environment().authentication.loginEndpoint}${tenant().tenantId}/v2.0'
var readyGroups = [
  { name: 'durable', instanceCount: alwaysReadyInstances }
  { name: 'http', instanceCount: alwaysReadyHttpInstances }
]

resource identity 'Microsoft.ManagedIdentity/userAssignedIdentities@2024-11-30' = {
  name: '${name}-identity'
  location: location
}

module network 'network.bicep' = if (privateNetwork) {
  params: { name: name, location: location, addressRange: networkRange }
}

module storage 'storage.bicep' = {
  params: {
    isPrivate: privateNetwork
    eventQueue: eventQueue
    name: '${name}${suffix}'
    location: location
    appObjectId: identity.properties.principalId
    plannerObjectIds: filter(union([plannersObjectId], [deployer().objectId]), id => id != '')
  }
}

module monitoring 'monitoring.bicep' = {
  params: {
    name: name
    location: location
    appObjectId: identity.properties.principalId
  }
}

module alerts 'alerts.bicep' = if (alertEmail != '') {
  params: { name: name, location: location, insightsId: monitoring.outputs.id, email: alertEmail }
}

@batchSize(1)
module storageEndpoints 'endpoint.bicep' = [
  for service in ['blob', 'queue', 'table']: if (privateNetwork) {
    params: {
      name: name
      location: location
      networkId: network!.outputs.id
      resourceId: storage.outputs.id
      service: service
      zoneName: 'privatelink.${service}.${environment().suffixes.storage}'
    }
  }
]

module appEndpoint 'endpoint.bicep' = if (privateNetwork) {
  params: {
    name: name
    location: location
    networkId: network!.outputs.id
    resourceId: app.id
    service: 'sites'
    zoneName: 'privatelink.azurewebsites.net'
  }
}

resource plan 'Microsoft.Web/serverfarms@2024-11-01' = {
  name: '${name}-plan'
  location: location
  kind: 'functionapp'
  sku: { name: 'FC1', tier: 'FlexConsumption' }
  properties: { reserved: true }
}

resource app 'Microsoft.Web/sites@2024-11-01' = {
  name: '${name}-${suffix}'
  location: location
  kind: 'functionapp,linux'
  dependsOn: [storageEndpoints]
  identity: {
    type: 'UserAssigned'
    userAssignedIdentities: { '${identity.id}': {} }
  }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    keyVaultReferenceIdentity: identity.id
    virtualNetworkSubnetId: privateNetwork ? '${network!.outputs.id}/subnets/app' : null
    publicNetworkAccess: 'Enabled'
    siteConfig: {
      // A private endpoint is not subject to this. The site that takes the code stays open, to those with a role on the app.
      ipSecurityRestrictionsDefaultAction: privateNetwork ? 'Deny' : 'Allow'
      scmIpSecurityRestrictionsUseMain: false
      minTlsVersion: '1.2'
      appSettings: [
        { name: 'AzureWebJobsStorage__accountName', value: storage.outputs.name }
        { name: 'AzureWebJobsStorage__credential', value: 'managedidentity' }
        { name: 'AzureWebJobsStorage__clientId', value: identity.properties.clientId }
        { name: 'APPLICATIONINSIGHTS_CONNECTION_STRING', value: monitoring.outputs.connectionString }
        {
          name: 'APPLICATIONINSIGHTS_AUTHENTICATION_STRING'
          value: 'Authorization=AAD;ClientId=${identity.properties.clientId}'
        }
        { name: 'LINEUP_PARTITIONS', value: string(min(maximumInstances * cores, 64)) }
        { name: 'LINEUP_SWEEP_TIMER', value: '0 * * * * *' }
        { name: 'LINEUP_STALL_SECONDS', value: '120' }
        { name: 'FUNCTIONS_REQUEST_BODY_SIZE_LIMIT', value: string(largestRequestMB * 1024 * 1024) }
        { name: 'LINEUP_SIGN_IN_AUTHORITY', value: signInClientId == '' ? '' : authority }
        { name: 'LINEUP_SIGN_IN_CLIENT_ID', value: signInClientId }
        { name: 'LINEUP_LONGEST_SOLVE_SECONDS', value: string(longestSolveSeconds) }
        { name: 'LINEUP_LONGEST_SWEEP_SECONDS', value: string(longestSweepSeconds ?? '') }
        { name: 'LINEUP_OPEN_JOBS_PER_CALLER', value: string(openJobsPerCaller ?? '') }
        { name: 'LINEUP_KEEP_RESULTS_DAYS', value: string(keepResultsDays ?? '') }
        { name: 'LINEUP_KEEP_UPLOADS_DAYS', value: string(keepUploadsDays ?? '') }
        { name: 'LINEUP_KEEP_HISTORY_DAYS', value: string(keepHistoryDays ?? '') }
        { name: 'LINEUP_WEBHOOK_ADDRESSES', value: webhookAddresses }
        { name: 'LINEUP_WEBHOOK_SECRET', value: webhookSecret }
        { name: 'LINEUP_EVENT_QUEUE', value: eventQueue }
        { name: 'OTEL_EXPORTER_OTLP_ENDPOINT', value: collectorUrl }
      ]
    }
    functionAppConfig: {
      runtime: { name: 'dotnet-isolated', version: '10.0' }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: storage.outputs.packagesUrl
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: identity.id }
        }
      }
      scaleAndConcurrency: {
        maximumInstanceCount: maximumInstances
        instanceMemoryMB: instanceMemoryMB
        alwaysReady: filter(readyGroups, group => group.instanceCount > 0)
        // The host holds a body as bytes and as text, and the worker holds it again. So a core takes 128 MB of them at once.
        triggers: { http: { perInstanceConcurrency: min(128 / largestRequestMB, 4) * cores } }
      }
    }
  }
}

@description('An activity computes on one thread. The scaler reads this only from host.json, so deploy.sh writes it there.')
output activitiesPerInstance int = cores

output privateNetwork bool = privateNetwork
output appName string = app.name
output url string = 'https://${app.properties.defaultHostName}'
output storageName string = storage.outputs.name
