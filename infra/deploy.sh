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

# An account may have only one system topic, and Defender for Storage may make it at any moment, so each try looks again.
subscribe() {
  local topic
  topic=$(az eventgrid system-topic list --resource-group "$group" --query "[?ends_with(source, '/$storage')].name | [0]" --output tsv) &&
    az deployment group create --resource-group "$group" --name lineup-events --template-file infra/bicep/events.bicep --output none \
      --parameters appName="$app" storageName="$storage" location="$region" existingTopicName="$topic" privateNetwork="$private"
}

echo "Building the app"
dotnet publish src/Functions --configuration Release --runtime linux-x64 --no-self-contained --output "$work/app"

echo "Deploying the resources"
# These need rights on the subscription, so each is done only where it is missing. Microsoft.App serves a private network.
for provider in Microsoft.EventGrid Microsoft.App; do
  if [[ $(az provider show --namespace $provider --query registrationState --output tsv 2>/dev/null) != Registered ]]; then
    az provider register --namespace $provider --wait ||
      echo "Going on. If a later step fails, have an owner of the subscription register $provider." >&2
  fi
done
az group show --name "$group" --output none 2>/dev/null || az group create --name "$group" --location "$region" --output none
az deployment group create --resource-group "$group" --name lineup --template-file infra/bicep/main.bicep \
  --parameters location="$region" "$@" --output none
app=$(output appName)

echo "Deploying the code"
activities=$(output activitiesPerInstance)
sed -E "s/(\"maxConcurrentActivityFunctions\": )[0-9]+/\1$activities/" host.json >"$work/app/host.json"
(cd "$work/app" && zip --quiet --recurse-paths ../app.zip .)
patiently az functionapp deployment source config-zip --resource-group "$group" --name "$app" --src "$work/app.zip" --output none

echo "Subscribing to uploads"
storage=$(output storageName)
private=$(output privateNetwork)
[[ $private == [Tt]rue ]] || patiently has_webhook_key
patiently subscribe

echo "The pipeline and its page are at $(output url), with the storage account $storage. Without sign-in, the key is printed by:"
echo "  az functionapp keys list --resource-group $group --name $app --query functionKeys.default --output tsv"
