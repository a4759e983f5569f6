"""What the kinds of beam and collar, and the particulars of the job, are called in all that goes to site."""

from bim_fundacoes.model.job import Job

KIND_NAMES = {
    "strap": "Viga de equilíbrio",
    "tie": "Viga de travamento",
    "collar": "Colarinho",
    "stub": "Toco de pilar",
}
KIND_PLURALS = {
    "strap": "Vigas de equilíbrio",
    "tie": "Vigas de travamento",
    "collar": "Colarinhos",
    "stub": "Tocos de pilar",
}
JOB_LABELS = {
    "firm": "Escritório",
    "client": "Cliente",
    "address": "Endereço",
    "datum": "Referência de nível (RN)",
    "engineer": "Responsável técnico",
    "crea": "CREA",
    "art": "ART",
    "drawn_by": "Elaborado por",
    "checked_by": "Verificado por",
    "code": "Código",
    "date": "Data",
    "revision": "Revisão",
}


def job_facts(job: Job, *fields: str) -> list[tuple[str, str]]:
    """The label and the text of each field, blank or not."""
    return [(JOB_LABELS[field], getattr(job, field)) for field in fields]
