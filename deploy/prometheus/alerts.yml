groups:
  - name: lexkin
    rules:
      - alert: LexkinStageHasNoWorker
        expr: max by (stage) (lexkin_queue_depth) > 0 unless count by (stage) (lexkin_worker_info)
        for: 2m
        annotations: {summary: "Jobs wait for {{ $labels.stage }}, which has no worker."}
      - alert: LexkinNoSemanticsWorker
        expr: count(lexkin_worker_info) unless count(lexkin_worker_info{stage="semantics"})
        for: 2m
        annotations: {summary: "No semantics worker is running, so no corpus moves."}
      - alert: LexkinNoWorkers
        expr: absent(lexkin_worker_info)
        for: 2m
        annotations: {summary: "No worker of any stage answers."}
      - alert: LexkinQueueStalled
        expr: max by (stage) (lexkin_queue_age_seconds) > 600
        annotations: {summary: "A job has waited over ten minutes for {{ $labels.stage }}."}
      - alert: LexkinCorpusBlocked
        expr: lexkin_corpus_blocked == 1
        for: 2m
        annotations: {summary: "An error holds {{ $labels.corpus }} up; lexkin status names it."}
      - alert: LexkinJobsFailing
        expr: sum by (stage) (increase(lexkin_failures_total[10m])) > 10
        annotations: {summary: "Jobs keep failing in {{ $labels.stage }}."}
      - alert: LexkinDocumentsIsolated
        expr: lexkin_failed_documents > 0
        annotations: {summary: "{{ $labels.corpus }} has documents that could not be parsed."}
      - alert: LexkinModelsDiffer
        expr: count(count by (model) (lexkin_worker_info)) > 1
        for: 10m
        annotations: {summary: "The workers do not all have the same model."}
      - alert: LexkinRedisNearlyFull
        expr: redis_memory_used_bytes / (redis_memory_max_bytes > 0) > 0.9
        for: 2m
        annotations: {summary: "Redis is at over 90% of its memory limit."}
      - alert: LexkinRedisDown
        expr: redis_up == 0
        for: 2m
        annotations: {summary: "Redis does not answer."}
