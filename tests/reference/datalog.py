"""Random stratified programs, and a naive evaluator for them.

A rule is (head, positive atoms, negated atoms, comparisons); an atom is (relation, arguments);
an argument is an int, a variable's name, or "_".
"""

import operator

OPERATORS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class RandomProgram:
    def __init__(self, random, prefix, values):
        self.random, self.values = random, values
        self.arities, self.layers = {}, []
        self.inputs = self._declare(f"{prefix}in", 3)
        for level in range(2):
            below = list(self.arities)
            names = self._declare(f"{prefix}level{level}_", 3)
            rules = [self._rule(name, below, below) for name in names]
            rules += [self._rule(random.choice(names), below + names * 3, below) for _ in range(5)]
            self.layers.append(rules)
        self.inputs.append(random.choice(names))

    def _declare(self, stem, count):
        arities = {f"{stem}{n}": self.random.choice([0, 1, 1, 2, 2, 2, 2, 2, 3, 3]) for n in range(count)}
        self.arities |= arities
        return list(arities)

    def _atom(self, relations, variables, wildcards=True):
        def argument():
            roll = self.random.random()
            if roll < 0.1 and wildcards:
                return "_"
            return self.random.choice(variables if roll < 0.92 and variables else self.values)

        name = self.random.choice(relations)
        return name, [argument() for _ in range(self.arities[name])]

    def _rule(self, head, readable, negatable):
        random = self.random
        body = [self._atom(readable, "abcde"[: random.randint(3, 5)]) for _ in range(random.choice([1, 2, 2, 3, 3, 4]))]
        bound = sorted({a for _, arguments in body for a in arguments if isinstance(a, str) and a != "_"})
        negated = [self._atom(negatable, bound)] if random.random() < 0.3 else []
        tests = []
        if bound and random.random() < 0.3:
            tests.append((random.choice(bound), random.choice(list(OPERATORS)), random.choice(bound + self.values[:1])))
        return self._atom([head], bound, wildcards=False), body, negated, tests

    def text(self):
        def atom(name, arguments):
            return f"{name}({', '.join(map(str, arguments))})"

        lines = [f".decl {atom(name, [f'c{n}: number' for n in range(arity)])}" for name, arity in self.arities.items()]
        lines += [f".input {name}" for name in self.inputs]
        for head, body, negated, tests in (rule for layer in self.layers for rule in layer):
            literals = [atom(*a) for a in body] + [f"!{atom(*a)}" for a in negated]
            lines.append(f"{atom(*head)} :- {', '.join(literals + [' '.join(map(str, test)) for test in tests])}.")
        return "\n".join(lines) + "\n"

    def random_facts(self):
        def row(name):
            return tuple(self.random.choice(self.values) for _ in range(self.arities[name]))

        return {name: {row(name) for _ in range(self.random.randint(0, 12))} for name in self.inputs}

    def evaluate(self, inputs):
        facts = {name: set(inputs.get(name, ())) for name in self.arities}
        for layer in self.layers:
            size = None
            while size != (size := sum(map(len, facts.values()))):
                for rule in layer:
                    facts[rule[0][0]] |= consequences(rule, facts)
        return facts


def consequences(rule, facts):
    (_, head), body, negated, tests = rule
    bindings = [{}]
    for name, arguments in body:
        bindings = [b for old in bindings for row in facts[name] if (b := match(arguments, row, old)) is not None]
    return {
        tuple(b.get(a, a) for a in head)
        for b in bindings
        if all(OPERATORS[sign](b.get(left, left), b.get(right, right)) for left, sign, right in tests)
        and all(match(arguments, row, b) is None for name, arguments in negated for row in facts[name])
    }


def match(arguments, row, binding):
    binding = dict(binding)
    for argument, value in zip(arguments, row, strict=True):
        if argument != "_" and value != (
            binding.setdefault(argument, value) if isinstance(argument, str) else argument
        ):
            return None
    return binding
