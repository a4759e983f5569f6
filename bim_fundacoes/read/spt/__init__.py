"""SPT logs (boletins de sondagem)."""
