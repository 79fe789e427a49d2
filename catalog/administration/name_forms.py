from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from catalog.music.text import clean
from catalog.records.agents import LONGEST_NAME, drop_see_also, save_agent, version_token_of
from catalog.records.indexing import reindex_users_of
from catalog.records.models import Agent, AgentIdentifier
from catalog.records.people import Person, agents_at
from catalog.schema.readers import read_url
from vocab_cache.models import MAX_URI
from vocab_cache.shipped import language_names
from vocab_cache.vocabularies import vocabularies_in

_BLANK_ROWS, _LONGEST_NOTE = 3, 10_000


class AgentForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=LONGEST_NAME)
    language = forms.ChoiceField(label=_("Language of the name"), required=False)
    type = forms.ChoiceField(label=_("Kind"), choices=Agent.Type.choices)
    note = forms.CharField(
        label=_("Biographical note"), required=False, max_length=_LONGEST_NOTE, widget=forms.Textarea({"rows": 3})
    )
    same_as = forms.CharField(
        label=_("Outside URI"), help_text=_("Exports use it in place of the local one."), required=False
    )
    identifiers = forms.CharField(
        label=_("Other outside identifiers"),
        help_text=_("Web addresses, one to a line: VIAF, ISNI, Wikidata, a national library."),
        required=False,
        max_length=_LONGEST_NOTE,
        widget=forms.Textarea({"rows": 2}),
    )
    unlink = forms.MultipleChoiceField(required=False)
    seen = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: Any, agent: Agent) -> None:
        initial = {name: getattr(agent, name) for name in ("name", "type", "note", "same_as")}
        initial |= {"language": agent.languages.get(agent.name, ""), "seen": version_token_of(agent)}
        initial["identifiers"] = "\n".join(agent.identifiers.order_by("pk").values_list("uri", flat=True))
        super().__init__(data, initial=initial)
        self.agent, self.see_also = agent, Person.of(agent).see_also(public=False)
        languages, self._rows = _languages(agent), range(len(agent.variants) + _BLANK_ROWS)
        self.fields["language"].choices = languages  # type: ignore[attr-defined]
        self.fields["unlink"].choices = [(one.uri, one.name) for one in self.see_also]  # type: ignore[attr-defined]
        for at, (text, tag) in zip(self._rows, agent.forms + [("", "")] * _BLANK_ROWS, strict=True):
            self.fields[f"variant{at}"] = forms.CharField(required=False, max_length=LONGEST_NAME, initial=text)
            self.fields[f"language{at}"] = forms.ChoiceField(required=False, choices=languages, initial=tag)

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("name", "language", "type", "note", "same_as", "identifiers")]

    def variant_rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"variant{at}"], self[f"language{at}"]) for at in self._rows]

    def clean_name(self) -> str:
        if not (name := clean(self.cleaned_data["name"])):
            raise ValidationError(self.fields["name"].error_messages["required"])
        return name

    def clean_same_as(self) -> str:
        return self._uri(text) if (text := self.cleaned_data["same_as"]) else ""

    def clean_identifiers(self) -> list[str]:
        lines = filter(None, map(str.strip, self.cleaned_data["identifiers"].splitlines()))
        return list(dict.fromkeys(map(self._uri, lines)))

    def clean(self) -> None:
        if self.cleaned_data.get("seen") != version_token_of(self.agent):
            raise ValidationError(_("This name changed after you opened it. Open it again, and repeat your change."))

    @transaction.atomic
    def save(self) -> None:
        agent, data, before = self.agent, self.cleaned_data, Person.of(self.agent).uris()
        tags = {clean(data[f"variant{at}"]): data[f"language{at}"] for at in self._rows} | {
            data["name"]: data["language"]
        }
        agent.name, agent.type, agent.note, agent.same_as = data["name"], data["type"], data["note"], data["same_as"]
        agent.variants, agent.languages = list(filter(None, tags)), {text: tag for text, tag in tags.items() if tag}
        agent.identifiers.all().delete()
        others = [uri for uri in data["identifiers"] if uri != agent.same_as]
        AgentIdentifier.objects.bulk_create(AgentIdentifier(agent=agent, uri=uri) for uri in others)
        drop_see_also(agent, data["unlink"])
        save_agent(agent)
        for uri in set(before) - set(Person.of(agent).uris()):
            reindex_users_of(uri)

    def _uri(self, text: str) -> str:
        known = (vocabulary.canonical(text) for vocabulary in vocabularies_in("agent"))
        uri = next(filter(None, known), read_url(text) or "")
        if not 0 < len(uri) <= MAX_URI:
            raise ValidationError(_("Give a full web address, starting with https://."))
        holder = agents_at([uri]).get(uri)
        if holder and holder != self.agent and uri not in Person.of(self.agent).uris():
            message = _("“%(name)s” already has %(uri)s. If they are one person, merge the two names.")
            raise ValidationError(message % {"name": holder.name, "uri": uri})
        return uri


def _languages(agent: Agent) -> list[tuple[str, str]]:
    return list(({"": "—"} | {tag: tag for tag in agent.languages.values()} | language_names(get_language())).items())
