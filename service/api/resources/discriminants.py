"""/v1/discriminants/…"""

from service.api.routing import Resource
from service.api.uploads import Lists
from service.catalog.tasks import batches
from service.questions import requests
from service.questions.discriminants import SUBJECT

_LISTS = Lists(
    requests.DiscriminantBatch,
    batches.discriminant_batch,
    batches.discriminant_table,
    batches.discriminant_workbook,
)

resource = Resource.of(
    SUBJECT, discriminant_batch=_LISTS.view, discriminant_batch_csv=_LISTS.csv_view
)
