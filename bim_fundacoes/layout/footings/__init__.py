"""A site on spread footings (sapatas): their options, their levels, their loads and their rules."""
