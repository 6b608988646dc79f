from django import forms

from mpeweb.accounts.forms import SigningForm
from mpeweb.web.forms import Form, text_area


class CustomerApprovalForm(SigningForm):
    confirmed = forms.BooleanField(label="The data that we supplied is correct as the report shows it.")

    field_order = ["confirmed"]


class RequestForm(Form):
    message = forms.CharField(label="A message for the lab", max_length=2000, required=False, widget=text_area(2))
