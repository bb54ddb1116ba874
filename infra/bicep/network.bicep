metadata description = 'A virtual network with a subnet that the app calls out from, and one for private endpoints.'

param name string
param location string

@description('A range of at least /24 that no peered network uses.')
param addressRange string

resource network 'Microsoft.Network/virtualNetworks@2024-07-01' = {
  name: '${name}-network'
  location: location
  properties: {
    addressSpace: { addressPrefixes: [addressRange] }
    subnets: [
      {
        name: 'app'
        properties: {
          addressPrefix: cidrSubnet(addressRange, 25, 0)
          delegations: [{ name: 'flex', properties: { serviceName: 'Microsoft.App/environments' } }]
        }
      }
      { name: 'endpoints', properties: { addressPrefix: cidrSubnet(addressRange, 25, 1) } }
    ]
  }
}

output id string = network.id
