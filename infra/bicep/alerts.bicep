metadata description = 'Alerts on the metrics of the app. They read Application Insights, so they work on a private network too.'

param name string
param location string
param insightsId string
param email string

var rules = [
  {
    name: 'watchdog'
    description: 'The watchdog has not run for 15 minutes. The app is down, or its timers are not triggered.'
    filter: 'name == "lineup.watchdog.runs" and value > 0'
    isExpected: true
  }
  {
    name: 'stalled'
    description: 'Jobs are open, and none is being worked on.'
    filter: 'name == "lineup.jobs.stalled" and value > 0'
    isExpected: false
  }
  {
    name: 'failed'
    description: 'A job failed through no fault of its input.'
    filter: 'name == "lineup.jobs.ended" and customDimensions.outcome == "failed" and value > 0'
    isExpected: false
  }
  {
    name: 'notices'
    description: 'The notice of a job\'s end has been undelivered for 15 minutes.'
    filter: 'name == "lineup.notices.overdue" and value > 0'
    isExpected: false
  }
]

resource operators 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: '${name}-operators'
  location: 'global'
  properties: {
    groupShortName: name
    enabled: true
    emailReceivers: [{ name: 'operators', emailAddress: email, useCommonAlertSchema: true }]
  }
}

resource alerts 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for rule in rules: {
    name: '${name}-${rule.name}'
    location: location
    kind: 'LogAlert'
    properties: {
      description: rule.description
      enabled: true
      severity: rule.isExpected ? 1 : 2
      scopes: [insightsId]
      evaluationFrequency: 'PT15M'
      windowSize: 'PT15M'
      autoMitigate: true
      criteria: {
        allOf: [
          {
            query: 'customMetrics | where ${rule.filter}'
            timeAggregation: 'Count'
            operator: rule.isExpected ? 'LessThan' : 'GreaterThanOrEqual'
            threshold: 1
          }
        ]
      }
      actions: { actionGroups: [operators.id] }
    }
  }
]
