"""Units that both readers and writers convert."""

KN_PER_TF = 9.80665
