#!/usr/bin/env bash
# Deploys the pipeline in the order that Azure needs: the resources, the code, then the subscription to uploads.
# Running it again updates all three. It needs the .NET SDK, zip, and the Azure CLI after `az login`.
set -euo pipefail

if (($# < 2)); then
  echo "Usage: $0 RESOURCE_GROUP REGION [parameter=value ...]    The parameters are those of infra/bicep/main.bicep." >&2
  exit 2
fi

group=$1 region=$2
shift 2
cd "$(dirname "$0")/.."
for tool in az dotnet zip; do
  command -v "$tool" >/dev/null || { echo "Install $tool first." >&2; exit 1; }
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# New roles and a new app take some minutes to come into force.
patiently() {
  for _ in {1..20}; do
    "$@" && return
    echo "Not ready yet. Trying again in 30 s." >&2
    sleep 30
  done
  return 1
}

output() {
  az deployment group show --resource-group "$group" --name lineup --query "properties.outputs.$1.value" --output tsv
}

has_webhook_key() {
  [[ -n $(az functionapp keys list --resource-group "$group" --name "$app" --query systemKeys.blobs_extension --output tsv) ]]
}

echo "Building the app"
dotnet publish src/Functions --configuration Release --runtime linux-x64 --no-self-contained --output "$work/app"
(cd "$work/app" && zip --quiet --recurse-paths ../app.zip .)

echo "Deploying the resources"
az provider register --namespace Microsoft.EventGrid --wait
az group create --name "$group" --location "$region" --output none
az deployment group create --resource-group "$group" --name lineup --template-file infra/bicep/main.bicep \
  --parameters location="$region" "$@" --output none
app=$(output appName)

echo "Deploying the code"
patiently az functionapp deployment source config-zip --resource-group "$group" --name "$app" --src "$work/app.zip" --output none

echo "Subscribing to uploads"
patiently has_webhook_key
patiently az deployment group create --resource-group "$group" --name lineup-events --template-file infra/bicep/events.bicep \
  --parameters appName="$app" storageName="$(output storageName)" location="$region" --output none

echo "The pipeline is at $(output url), with the storage account $(output storageName). Its key is printed by:"
echo "  az functionapp keys list --resource-group $group --name $app --query functionKeys.default --output tsv"
