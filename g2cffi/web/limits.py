"""What the page takes. The command line takes more."""

UPLOAD_MB = 16
ROWS = 20_000
PARTS = 200_000
SECONDS = 3600
SEARCHES = 2  # at once
KEPT_PLANS = 8
