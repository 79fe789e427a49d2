"""Settings that are saved from two tabs, or by two people."""

from typing import Any

from django import forms


class SettingsForm(forms.BaseForm):
    """Saves only what was changed on its page. A box that was left alone takes the value that is stored now."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.show_hidden_initial = not isinstance(field.widget, forms.PasswordInput)

    def full_clean(self) -> None:
        if self.is_bound:
            data = {name: self.data[name] for name in self.data}
            for box in self:
                if box.html_initial_name in data and box.name not in self.changed_data:
                    data[box.html_name] = data[box.html_initial_name] = box.initial
            self.data = data
        super().full_clean()
