from django.urls import path

from mpeweb.catalog.views import devices, parts, transfer

urlpatterns = [
    path("devices/", devices.index, name="devices"),
    path("devices/new/", devices.edit, name="device-new"),
    path("devices/<int:pk>/edit/", devices.edit, name="device-edit"),
    path("devices/<int:pk>/archive/", devices.archive, name="device-archive"),
    path("devices/<int:pk>/trail/", devices.trail, name="device-trail"),
    path("catalogue/template/", transfer.template, name="template"),
    path("catalogue/documents/<int:pk>/", parts.document, name="document"),
    path("catalogue/modules/<int:pk>/grants/new/", parts.edit_grant, name="grant-new"),
    path("catalogue/modules/<int:pk>/grants/<int:grant_pk>/", parts.edit_grant, name="grant-edit"),
    *(
        path(f"catalogue/{kind}s/{address}", view, {"kind": kind}, name=kind + suffix)
        for kind in parts.KINDS
        for address, view, suffix in (
            ("", parts.index, "s"),
            ("export/", transfer.export, "-export"),
            ("new/", parts.edit, "-new"),
            ("<int:pk>/", parts.detail, ""),
            ("<int:pk>/edit/", parts.edit, "-edit"),
            ("<int:pk>/archive/", parts.archive, "-archive"),
        )
    ),
]
