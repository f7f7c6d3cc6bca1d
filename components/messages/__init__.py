"""Everything that passes between Python and the scripts in shell/static, as types.

Python sends `page.Update`s and `page.Delivery`s. The scripts send `requests.Request`s. The rest
describes what an update holds: `fields` the controls, `charts` the plots.
"""
