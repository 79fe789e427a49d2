from django.dispatch import Signal

# Sent inside the transaction, with `new_record`, `token`, `author` and the `resource` that was made.
page_used = Signal()
