from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from catalog.accounts.models import Role, User
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.settings_form import SettingsForm

# The name of a lock.
ACCOUNTS = "accounts"
_PASSWORD_RULE = _("At least 8 characters, and not a common one.")
_NAME_TAKEN = _("There is already an account with this name.")
_ONLY_ADMINISTRATOR = _("This is the only administrator. Make another one first.")


class PasswordChangeForm(auth_forms.PasswordChangeForm):
    """In the words of our other pages."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        present, new, again = (self.fields[name] for name in ("old_password", "new_password1", "new_password2"))
        present.label = _("Present password")
        new.label, new.help_text = _("New password"), _PASSWORD_RULE
        again.label, again.help_text = _("New password, again"), ""

    def save(self, commit: bool = True) -> Any:
        """Only the password, since an administrator may be changing the rest."""
        user = super().save(commit=False)
        if commit:
            user.save(update_fields=["password"])
        return user


class AccountForm(SettingsForm, forms.ModelForm):
    password = forms.CharField(
        label=_("Password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}, render_value=True),
        help_text=_PASSWORD_RULE,
    )

    class Meta:
        model = User
        fields = ["username", "full_name", "email", "role", "language", "is_active"]
        widgets = {"username": forms.TextInput({"autocomplete": "username", "autocapitalize": "none"})}
        help_texts = {
            "role": _(
                "A cataloguer describes scores. A supervisor also approves and merges records. "
                "An administrator also manages accounts and settings."
            )
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if isinstance(language := self.fields.get("language"), forms.ChoiceField):
            language.choices = [("", _("As their browser asks")), *settings.LANGUAGES]
        if self.instance.pk:
            self.fields["password"].required = False
            self.fields["password"].help_text = _("Leave it empty to keep the present one.")

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if self._is_taken(name):
            raise ValidationError(_NAME_TAKEN)
        return name

    def clean_password(self) -> str:
        password: str = self.cleaned_data["password"]
        if password:
            validate_password(password, User(username=self.cleaned_data.get("username", "")))
        return password

    def clean(self) -> None:
        super().clean()
        if self._leaves_no_administrator():
            raise ValidationError(_ONLY_ADMINISTRATOR)

    def save(self, commit: bool = True) -> User:
        """It checks again, since another administrator may have saved meanwhile, and writes only what was changed."""
        user: User = self.instance
        changed = [name for name in self.Meta.fields if getattr(user, name) != self.initial.get(name)]
        if self.cleaned_data["password"]:
            # It is slow, so it comes before the lock.
            user.set_password(self.cleaned_data["password"])
            changed.append("password")
        with transaction.atomic():
            lock_until_commit(ACCOUNTS)
            if self._is_taken(user.username):
                raise PartbookError(_NAME_TAKEN)
            if self._leaves_no_administrator():
                raise PartbookError(_ONLY_ADMINISTRATOR)
            user.save(update_fields=changed if user.pk else None)
        return user

    def _is_taken(self, name: str) -> bool:
        return User.objects.filter(username__iexact=name).exclude(pk=self.instance.pk).exists()

    def _leaves_no_administrator(self) -> bool:
        stays = self.cleaned_data.get("role") == Role.ADMINISTRATOR and self.cleaned_data.get("is_active")
        return not stays and list(User.objects.with_role(Role.ADMINISTRATOR)) == [self.instance]
