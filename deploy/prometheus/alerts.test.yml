# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a healthy cluster raises nothing
    interval: 1m
    input_series:
      - {series: 'lexkin_worker_info{stage="semantics",model="a"}', values: 1x20}
      - {series: 'lexkin_worker_info{stage="parser",model="a"}', values: 1x20}
      - {series: 'lexkin_queue_depth{stage="parser"}', values: 4x20}
      - {series: 'lexkin_queue_depth{stage="morph"}', values: 0x20}
      - {series: 'lexkin_queue_age_seconds{stage="parser"}', values: 5x20}
      - {series: 'lexkin_corpus_blocked{corpus="news"}', values: 0x5 1 0x14}
      - {series: 'lexkin_failures_total{stage="parser",reason="error"}', values: 0x5 2x15}
      - {series: 'lexkin_failed_documents{corpus="news"}', values: 0x20}
      - {series: redis_memory_used_bytes, values: 950x20}
      - {series: redis_memory_max_bytes, values: 0x20}
      - {series: redis_up, values: 1x20}
    promql_expr_test:
      - {expr: 'count(count_over_time(ALERTS{alertstate="firing"}[20m]))', eval_time: 20m, exp_samples: []}
  - name: each fault raises its alert
    interval: 1m
    input_series:
      - {series: 'lexkin_worker_info{stage="parser",model="a"}', values: 1x20}
      - {series: 'lexkin_worker_info{stage="parser",model="b"}', values: 1x20}
      - {series: 'lexkin_queue_depth{stage="morph"}', values: 4x20}
      - {series: 'lexkin_queue_age_seconds{stage="morph"}', values: 0+60x20}
      - {series: 'lexkin_corpus_blocked{corpus="news"}', values: 1x20}
      - {series: 'lexkin_failures_total{stage="parser",reason="error"}', values: 0+3x20}
      - {series: 'lexkin_failed_documents{corpus="news"}', values: 2x20}
      - {series: redis_memory_used_bytes, values: 950x20}
      - {series: redis_memory_max_bytes, values: 1000x20}
      - {series: redis_up, values: 0x20}
    promql_expr_test:
      - expr: count by (alertname, stage, corpus) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples:
          - {labels: '{alertname="LexkinStageHasNoWorker",stage="morph"}', value: 1}
          - {labels: '{alertname="LexkinNoSemanticsWorker"}', value: 1}
          - {labels: '{alertname="LexkinQueueStalled",stage="morph"}', value: 1}
          - {labels: '{alertname="LexkinCorpusBlocked",corpus="news"}', value: 1}
          - {labels: '{alertname="LexkinJobsFailing",stage="parser"}', value: 1}
          - {labels: '{alertname="LexkinDocumentsIsolated",corpus="news"}', value: 1}
          - {labels: '{alertname="LexkinModelsDiffer"}', value: 1}
          - {labels: '{alertname="LexkinRedisNearlyFull"}', value: 1}
          - {labels: '{alertname="LexkinRedisDown"}', value: 1}
  - name: a cluster that has lost every worker is noticed
    interval: 1m
    input_series:
      - {series: 'lexkin_worker_info{stage="semantics",model="a"}', values: 1x3 stale}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples: [{labels: '{alertname="LexkinNoWorkers"}', value: 1}]
