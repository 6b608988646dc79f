"""The portal's only ways to the database. Each starts from the signed-in person's own customer."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from mpeweb.accounts.access import Request
from mpeweb.catalog.models import Antenna, Device, open_to
from mpeweb.reports.models import Report


def devices(request: Request) -> QuerySet[Device]:
    return Device.objects.filter(customer=request.user.customer_id or 0)


def reports(request: Request) -> QuerySet[Report]:
    return Report.objects.filter(device__customer=request.user.customer_id or 0, shared__isnull=False)


def report_or_404(request: Request, pk: int) -> Report:
    return get_object_or_404(reports(request).select_related("device", "shared", "replaces"), pk=pk)


def antennas(request: Request) -> QuerySet[Antenna]:
    return Antenna.objects.filter(open_to(request.user.customer_id or 0), archived=False)
