asyncapi: 3.0.0
info:
  title: Spillover
  version: 0.4.0
  license: {name: Apache-2.0}
  description: |
    The topics of one study, as Spillover sees them: it receives input and sends results.

    A value is Avro in single-object encoding by default: the ten bytes that fingerprints.json gives for its schema,
    then the binary record. The service can use Confluent's wire format or plain Avro binary instead. Keys are UTF-8.

    Read with isolation.level=read_committed. A result in blocks is whole when blocks 0 to count - 1 have one
    revision. A result that no longer exists gets a tombstone for each of its keys; a tombstone for a block other
    than 0 only trims a result that has shrunk.
defaultContentType: application/octet-stream

servers:
  embedded: {host: "127.0.0.1:9092", protocol: kafka, description: The embedded broker.}

channels:
  input:
    address: "{study}.input"
    description: Records, watermarks and probes. Kept for ever. Spillover relays watermarks here too.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [delete]}}}
    messages:
      UnitRecord: {$ref: "#/components/messages/UnitRecord"}
      DyadRecord: {$ref: "#/components/messages/DyadRecord"}
      CategoryRecord: {$ref: "#/components/messages/CategoryRecord"}
      Watermark: {$ref: "#/components/messages/Watermark"}
      Probe: {$ref: "#/components/messages/Probe"}
      SourceMessage: {$ref: "#/components/messages/SourceMessage"}
  tables:
    address: "{study}.tables"
    description: Each series' cells, by period. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      CellBlock: {$ref: "#/components/messages/CellBlock"}
  lags:
    address: "{study}.lags"
    description: Spatial lags, by period. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      CellBlock: {$ref: "#/components/messages/CellBlock"}
  refits:
    address: "{study}.refits"
    description: Each model's fit, by period. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      Refit: {$ref: "#/components/messages/Refit"}
  impacts:
    address: "{study}.impacts"
    description: The average effects of each fit. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      Impacts: {$ref: "#/components/messages/Impacts"}
  history:
    address: "{study}.history"
    description: Every revision of every fit, with the input offsets behind it. Kept for ever.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [delete], retention.ms: -1}}}
    messages:
      Revision: {$ref: "#/components/messages/Revision"}
  warnings:
    address: "{study}.warnings"
    description: The current warnings about each series and result. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      WarningList: {$ref: "#/components/messages/WarningList"}
  predictions:
    address: "{study}.predictions"
    description: The predictions of each fit; a block has one predictor. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      CellBlock: {$ref: "#/components/messages/CellBlock"}
  scenarios:
    address: "{study}.scenarios"
    description: The effects of the study's scenarios. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      ScenarioBlock: {$ref: "#/components/messages/ScenarioBlock"}
  moran:
    address: "{study}.moran"
    description: Global and local Moran's I. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      MoranBlock: {$ref: "#/components/messages/MoranBlock"}
  forecasts:
    address: "{study}.forecasts"
    description: Forecast distributions. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      ForecastBlock: {$ref: "#/components/messages/ForecastBlock"}
  scores:
    address: "{study}.scores"
    description: How forecasts and their rivals fared. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      ScoreBlock: {$ref: "#/components/messages/ScoreBlock"}
  exceedances:
    address: "{study}.exceedances"
    description: The probabilities of reaching given counts. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      ExceedanceBlock: {$ref: "#/components/messages/ExceedanceBlock"}
  contributions:
    address: "{study}.contributions"
    description: Where each forecast's mean comes from. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      ContributionBlock: {$ref: "#/components/messages/ContributionBlock"}
  calibration:
    address: "{study}.calibration"
    description: The bins of PIT histograms and reliability diagrams. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      CalibrationBlock: {$ref: "#/components/messages/CalibrationBlock"}
  summaries:
    address: "{study}.summaries"
    description: The means of each scenario's responses. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      SummaryBlock: {$ref: "#/components/messages/SummaryBlock"}
  draws:
    address: "{study}.draws"
    description: A sampler's kept draws, for a model that exports them. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      DrawBlock: {$ref: "#/components/messages/DrawBlock"}
  categories:
    address: "{study}.categories"
    description: Each category's labels, by period. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      CategoryBlock: {$ref: "#/components/messages/CategoryBlock"}
  residuals:
    address: "{study}.residuals"
    description: The residuals of a model that exports them. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      CellBlock: {$ref: "#/components/messages/CellBlock"}
  alerts:
    address: "{study}.alerts"
    description: Alerts as they are raised, updated and cleared. Compacted after 30 days.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      Alert: {$ref: "#/components/messages/Alert"}
  rejects:
    address: "{study}.rejects"
    description: Input that could not be used, with the reason. Kept for ever.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [delete]}}}
    messages:
      Reject: {$ref: "#/components/messages/Reject"}
  status:
    address: "{study}.status"
    description: The stored layout, and how far each planner has come. Compacted.
    parameters: {study: {$ref: "#/components/parameters/study"}}
    bindings: {kafka: {topicConfiguration: {cleanup.policy: [compact]}}}
    messages:
      Layout: {$ref: "#/components/messages/Layout"}
      Progress: {$ref: "#/components/messages/Progress"}

operations:
  receiveInput: {action: receive, channel: {$ref: "#/channels/input"}}
  sendTables: {action: send, channel: {$ref: "#/channels/tables"}}
  sendLags: {action: send, channel: {$ref: "#/channels/lags"}}
  sendRefits: {action: send, channel: {$ref: "#/channels/refits"}}
  sendImpacts: {action: send, channel: {$ref: "#/channels/impacts"}}
  sendHistory: {action: send, channel: {$ref: "#/channels/history"}}
  sendWarnings: {action: send, channel: {$ref: "#/channels/warnings"}}
  sendPredictions: {action: send, channel: {$ref: "#/channels/predictions"}}
  sendScenarios: {action: send, channel: {$ref: "#/channels/scenarios"}}
  sendMoran: {action: send, channel: {$ref: "#/channels/moran"}}
  sendForecasts: {action: send, channel: {$ref: "#/channels/forecasts"}}
  sendScores: {action: send, channel: {$ref: "#/channels/scores"}}
  sendExceedances: {action: send, channel: {$ref: "#/channels/exceedances"}}
  sendContributions: {action: send, channel: {$ref: "#/channels/contributions"}}
  sendCalibration: {action: send, channel: {$ref: "#/channels/calibration"}}
  sendSummaries: {action: send, channel: {$ref: "#/channels/summaries"}}
  sendDraws: {action: send, channel: {$ref: "#/channels/draws"}}
  sendCategories: {action: send, channel: {$ref: "#/channels/categories"}}
  sendResiduals: {action: send, channel: {$ref: "#/channels/residuals"}}
  sendAlerts: {action: send, channel: {$ref: "#/channels/alerts"}}
  sendRejects: {action: send, channel: {$ref: "#/channels/rejects"}}
  sendStatus: {action: send, channel: {$ref: "#/channels/status"}}

components:
  parameters:
    study: {description: The study's name.}
  messageTraits:
    plain:
      headers:
        type: object
        properties:
          spillover.schema: {type: string, description: "In the plain format, the name of the record's schema."}
  messages:
    UnitRecord:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "Any, or none"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/UnitRecord.avsc}}
    DyadRecord:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "Any, or none"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/DyadRecord.avsc}}
    CategoryRecord:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "Any, or none"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/CategoryRecord.avsc}}
    Watermark:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "Any, or none"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Watermark.avsc}}
    Probe:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "Any, or none"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Probe.avsc}}
    CellBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/CellBlock.avsc}}
    Refit:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "model/period"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Refit.avsc}}
    Impacts:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "model/period"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Impacts.avsc}}
    SourceMessage:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "series"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/SourceMessage.avsc}}
    Revision:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "model/period"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Revision.avsc}}
    WarningList:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "subject:name/period"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/WarningList.avsc}}
    ScenarioBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/ScenarioBlock.avsc}}
    MoranBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/MoranBlock.avsc}}
    ForecastBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/ForecastBlock.avsc}}
    ScoreBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/ScoreBlock.avsc}}
    ExceedanceBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/ExceedanceBlock.avsc}}
    ContributionBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/ContributionBlock.avsc}}
    CalibrationBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/CalibrationBlock.avsc}}
    SummaryBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/SummaryBlock.avsc}}
    DrawBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/DrawBlock.avsc}}
    CategoryBlock:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "name/period/index"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/CategoryBlock.avsc}}
    Alert:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "The alert's id"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Alert.avsc}}
    Reject:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "The origin; for a row of a file, then a space and the series"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Reject.avsc}}
    Layout:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "layout"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Layout.avsc}}
    Progress:
      traits: [{$ref: "#/components/messageTraits/plain"}]
      bindings: {kafka: {key: {type: string, description: "progress/N"}}}
      payload: {schemaFormat: "application/vnd.apache.avro+json;version=1.9.0", schema: {$ref: avro/Progress.avsc}}
