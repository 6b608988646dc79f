from typing import Any

from django import forms
from django.utils import timezone

from mpeweb import exposure
from mpeweb.limits.columns import TABLES
from mpeweb.limits.models import Edition
from mpeweb.web.forms import Form, Printable, date_input, sentence, text_area
from mpeweb.web.grid import GridField

TERMS_HELP = "Write a limit as the regulation does, with f in MHz: 27.5, f/1500, 180/f^2 or 0.02619 f^0.6834."


class EditionForm(Printable, forms.ModelForm[Edition]):
    """A draft's document. What makes it the same rule as its earlier editions cannot be changed."""

    title = forms.CharField(max_length=200, help_text='As engineers pick it, like "FCC general population".')
    edition = forms.CharField(max_length=200, help_text="The edition's name, which every result states.")
    rule_id = forms.RegexField(
        r"\A[a-z0-9]+(-[a-z0-9]+)*\Z",
        label="Id",
        max_length=40,
        help_text="Names the rule in evaluation files, like kr-general.",
        error_messages={"invalid": "Use lower-case letters and digits, with single hyphens between them."},
    )
    regulator = forms.CharField(max_length=40, help_text="Rules with the same regulator make up one market.")
    citation = forms.CharField(max_length=200, help_text="The standard and its clause or table, as printed.")
    effective_on = forms.DateField(label="Effective date", widget=date_input(), initial=timezone.localdate)
    tier = forms.ChoiceField(choices=[("general", "General public"), ("occupational", "Occupational")])
    unit = forms.ChoiceField(label="Unit of S", choices=[("", "Choose"), ("mW/cm2", "mW/cm²"), ("W/m2", "W/m²")])
    notes = forms.CharField(max_length=4000, required=False, widget=text_area(2), help_text="Printed under the table.")

    class Meta:
        model = Edition
        fields: list[str] = []

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        document = self.instance.document or {"kind": "limits"}
        if self.instance.pk:
            self.initial = {**document, "rule_id": document["id"], "effective_on": self.instance.effective}
            if Edition.objects.filter(rule=self.instance.rule, published_at__isnull=False).exists():
                for name in ("rule_id", "regulator", "tier"):
                    self.fields[name].disabled = True
        if document["kind"] != "limits":
            del self.fields["tier"], self.fields["unit"]
        self.document = document
        for table in TABLES[document["kind"]]:
            help_text = TERMS_HELP if table.field == "rows" else ""
            self.fields[table.field] = GridField(table.columns, table.check, label=table.label, help_text=help_text)

    def clean_rule_id(self) -> str:
        rule: str = self.cleaned_data["rule_id"]
        if rule != self.instance.rule and Edition.objects.filter(rule=rule).exists():
            raise forms.ValidationError("A table has this id. To make a new edition of it, copy it to a draft.")
        return rule

    def clean_regulator(self) -> str:
        typed: str = self.cleaned_data["regulator"]
        known = (document["regulator"] for document in Edition.objects.values_list("document", flat=True))
        return next((name for name in known if name.casefold() == typed.casefold()), typed)

    def clean(self) -> None:
        super().clean()
        if self.errors:
            return
        fields = dict(self.cleaned_data)
        fields["id"], fields["effective"] = fields.pop("rule_id"), fields.pop("effective_on")
        if "rows" in fields:
            fields["rows"].sort(key=lambda row: row["from_mhz"])
        try:
            self.instance.hold(exposure.read_edition(self.document | fields))
        except exposure.InputError as error:
            raise forms.ValidationError(sentence(str(error))) from None


class PublishForm(Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    reason = forms.CharField(label="Why is it published?", max_length=2000, widget=text_area(2))

    def __init__(self, cautions: list[str], **options: Any) -> None:
        super().__init__(**options)
        for number, caution in enumerate(cautions):
            self.fields[f"caution_{number}"] = forms.BooleanField(
                label=f"{caution} The standard says so.",
                error_messages={"required": "Confirm this, or mend the draft."},
            )


class ConfirmForm(Form):
    rows = forms.MultipleChoiceField(
        label="Rows that you have checked",
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Tick the rows that you have checked."},
    )
    source = forms.CharField(
        label="Checked against", max_length=300, help_text="The standard, its issue and its table."
    )

    def __init__(self, record: Edition, **options: Any) -> None:
        super().__init__(**options)
        self.fields["rows"].choices = [(row.span, row.span) for row in record.unconfirmed_rows]  # type: ignore[attr-defined]
