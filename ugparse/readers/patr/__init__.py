"""SIL's formats: PC-PATR grammars and lexicons, Toolbox and FLEx dictionaries, and AMPLE analyses."""
