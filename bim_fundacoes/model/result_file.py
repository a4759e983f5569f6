"""The file that holds a whole design, for its writer and its reader."""

RESULT = "result.json"
RESULT_FORMAT = 1
