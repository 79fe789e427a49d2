import email
import email.policy
import socket
from contextlib import ExitStack

from aiosmtpd.controller import Controller


class MailServer(ExitStack):
    """A real SMTP server on loopback, which is down until it is started."""

    def __init__(self):
        super().__init__()
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.address = probe.getsockname()
        self.letters, self.refusal = [], ""

    @property
    def environment(self):
        return {"PARTBOOK_MAIL_HOST": self.address[0], "PARTBOOK_MAIL_PORT": str(self.address[1])}

    def start(self):
        controller = Controller(self, hostname=self.address[0], port=self.address[1], ready_timeout=30)
        controller.start()
        self.callback(controller.stop)

    async def handle_DATA(self, server, session, envelope):
        if self.refusal:
            return self.refusal
        self.letters.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"
