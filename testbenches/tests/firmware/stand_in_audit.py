"""Finds what the stand-ins accept and then ignore: arguments, whole calls, and fields of settings and registers.

Each is named as `call(argument)`, `call()` or `.field`. A call that ignores everything is named only once, as `call()`.
"""
import ast
import re

_COMMENT_OR_TEXT = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'""", re.DOTALL)
_MACRO = re.compile(r"^#define (\w+)(?:\(([^)]*)\))?(.*)$", re.MULTILINE)
_TOKEN = re.compile(r"\w+|\.\.\.|->|::|\S")
_CAST_TO_VOID = re.compile(r"\(void\)\s*(\w+|\(\w+\))\s*(?=[;,)]|$)")
_NOT_A_FUNCTION = set("if for while switch catch sizeof __attribute__ __asm__ return".split())
_TYPE_WORDS = set("void bool char short int long float double unsigned signed const volatile struct enum".split())
_NO_EFFECT = set("return void do while true false NULL nullptr HAL_OK ESP_OK osOK pdPASS pdTRUE pdFALSE".split())


def _without_comments(text):
    return _COMMENT_OR_TEXT.sub(lambda found: " " if found[0][0] == "/" else "0", text).replace("\\\n", " ")


def _is_name(token):
    return re.match(r"[A-Za-z_]", token) is not None


def _pairs(tokens):
    """Maps the index of each opening bracket to that of its closing one."""
    pairs, opened = {}, []
    for at, token in enumerate(tokens):
        if token in ("(", "{", "["):
            opened.append(at)
        elif token in (")", "}", "]") and opened:
            pairs[opened.pop()] = at
    return pairs


def _parameter_names(tokens):
    """One that has no name is `unnamed`, which no body uses."""
    text = re.sub(r"\(\s*\*\s*(\w+)\s*\) \([^()]*\)", r" \1", " ".join(tokens))  # a pointer to a function
    for parameter in re.sub(r"<[^<>]*>|\[[^]]*\]", "", text).split(","):
        words = parameter.split("=")[0].split()
        types = [word for word in words[:-1] if _is_name(word) and word not in ("const", "volatile", "struct")]
        if words == ["..."]:
            yield "..."
        elif words and words != ["void"]:
            yield words[-1] if types and _is_name(words[-1]) and words[-1] not in _TYPE_WORDS else "unnamed"


def _judge(name, parameters, body):
    used = set(_TOKEN.findall(_CAST_TO_VOID.sub("", body)))
    if all(token in _NO_EFFECT or not _is_name(token) for token in used):
        return {f"{name}()"}
    if used & {"__VA_ARGS__", "va_start", "WITH_VALUES"}:
        used.add("...")
    return {f"{name}({parameter})" for parameter in parameters if parameter not in used}


def _in_functions(text):
    tokens = _TOKEN.findall(re.sub(r"\(void\)\s*(?=[\w(])", " VOID_CAST ", text))
    pairs, found, at = _pairs(tokens), set(), 0
    classes = {tokens[place + 1]: tokens.index("{", place) for place, token in enumerate(tokens[:-2])
               if token in ("class", "struct") and tokens[place + 2] in ("{", ":")}
    while at < len(tokens):
        start, at = at, at + 1
        if tokens[start] != "(" or start not in pairs:
            continue
        name, end = tokens[start - 1], pairs[start] + 1
        while tokens[end:end + 1] in (["const"], ["override"], ["noexcept"]):
            end += 1
        if name in _NOT_A_FUNCTION or tokens[end:end + 1] not in (["{"], [":"]) or "{" not in tokens[end:]:
            continue
        last = pairs[tokens.index("{", end)]  # after a constructor's initializers
        body = " ".join(tokens[end:last]).replace("VOID_CAST", "(void)").replace("( ", "(").replace(" )", ")")
        owners = [owner for owner, brace in classes.items() if brace < start < pairs[brace]]
        found |= _judge("::".join([*owners, name]), _parameter_names(tokens[start + 1:pairs[start]]), body)
        at = last
    return found


def _in_macros(text):
    found = set()
    for macro in _MACRO.finditer(text):
        name, parameters, body = macro.groups()
        if parameters is not None:
            found |= _judge(name, re.findall(r"\w+|\.\.\.", parameters), body) | _in_functions(body)
        elif not body.strip() and not name.startswith("VFDSIM_"):
            found.add(f"{name}()")
    return found


def _unread_fields(text):
    """Those of the structs that a program fills in, which are all typedefs."""
    fields = set()
    for struct in re.finditer(r"(?:typedef (?:struct|VFDSIM_REGISTERS)|extern struct)[^{;]*{", text):
        tokens = _TOKEN.findall(text[struct.end() - 1:struct.end() + 3000])
        body = " ".join(tokens[:_pairs(tokens)[0]])
        fields.update(re.findall(r"(\w+) (?:\[ \w+ \] )?[,;]", body))
    return {f".{field}" for field in fields - set(re.findall(r"(?:\.|->)\s*(\w+)\b(?!\s*=[^=])", text))}


def ignored_in_c(texts):
    texts = [_without_comments(text) for text in texts]
    found = _unread_fields("\n".join(texts))
    for text in texts:
        found |= _in_macros(text) | _in_functions(re.sub(r"^#.*", "", text, flags=re.MULTILINE))
    return found


def _in_python_function(name, function):
    body = function.body if isinstance(function.body, list) else [function.body]
    nodes = [node for part in body for node in ast.walk(part)]
    if not any(isinstance(node, (ast.Name, ast.Raise)) for node in nodes):
        return {f"{name}()"}
    parameters = {node.arg for node in ast.walk(function.args) if isinstance(node, ast.arg)} - {"self", "cls"}
    used = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    return {f"{name}({parameter})" for parameter in parameters - used}


def _in_python_scope(prefix, scope):
    found = set()
    for node in ast.iter_child_nodes(scope):
        name = getattr(node, "name", None) or (node.arg if isinstance(node, ast.keyword) else None)
        inner = f"{prefix}.{name}" if isinstance(name, str) else prefix
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)):
            found |= _in_python_function(inner, node)
        found |= _in_python_scope(inner, node)
    return found


def ignored_in_python(texts_by_module):
    trees = {module: ast.parse(text) for module, text in texts_by_module.items()}
    attributes = [node for tree in trees.values() for node in ast.walk(tree) if isinstance(node, ast.Attribute)]
    read = {node.attr for node in attributes if isinstance(node.ctx, ast.Load)}
    unread = {f".{node.attr}" for node in attributes
              if node.attr not in read and getattr(node.value, "id", "") == "self"}
    return unread.union(*(_in_python_scope(module, tree) for module, tree in trees.items()))
