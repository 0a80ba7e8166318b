"""What the API takes and keeps. docs/embedding.md states these."""

BODY_MB = 8
PARTS = 20_000
USUAL_SECONDS, MOST_SECONDS = 10, 600
GRACE_SECONDS = 60  # beyond its time limit, after which a search has failed
SEARCH_MB = 512  # unless --memory-limit is given
WAITING = 32
KEPT_PLANS, KEPT_MB, KEPT_SECONDS = 200, 256, 3600
AT_ONCE = 2  # requests that read a job, and as many that make a file
RETRY_SECONDS = 2
