"""A grammar writer's tools: explaining a result, checking a grammar, generating sentences, and the shell."""
