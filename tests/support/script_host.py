"""The two Windows objects that the macros create, for pyOpenVBA's interpreter."""

import re

from pyopenvba.interpreter._objects import VBAObject, member, method, setter
from pyopenvba.interpreter._values import error


class TextStream(VBAObject):
    def __init__(self, text):
        self.text = text

    @method
    def ReadAll(self):
        return self.text

    @method
    def Close(self):
        pass


class ScriptHost(VBAObject):
    """Both WScript.Shell and Scripting.FileSystemObject. `local` maps a Windows path to a file."""

    def __init__(self, variables, local):
        self.variables, self.local, self.folder = variables, local, "C:\\"

    @member
    def CurrentDirectory(self):
        return self.folder

    @setter("CurrentDirectory")
    def _enter(self, folder):
        self.folder = folder

    @method
    def ExpandEnvironmentStrings(self, text):
        return re.sub(r"%(\w+)%", lambda name: self.variables.get(name[1], name[0]), text)

    @method
    def OpenTextFile(self, path):
        if not self.local(path).exists():
            raise error(53)
        return TextStream(self.local(path).read_bytes().decode("cp1252", "replace"))

    @method
    def DeleteFile(self, path):
        self.local(path).unlink(missing_ok=True)
