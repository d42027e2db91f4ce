// How a compiled rule file describes itself to the engine.
#pragma once
#include "worker.hpp"

namespace cervid {

template <class T>
struct List {
    const T* items;
    int size;

    const T* begin() const { return items; }
    const T* end() const { return items + size; }
    const T& operator[](int at) const { return items[at]; }
};

template <int... Values>
struct Ints {
    static constexpr int values[] = {Values..., 0};
};
template <int... Values>
constexpr List<int> ints{Ints<Values...>::values, sizeof...(Values)};

constexpr int kNone = -1;

struct ChoiceSpec {
    int index, length;  // rivals agree on this many leading columns of the index
};

struct RelationSpec {
    int arity;
    int main_index;  // has every fact; the others are kept only if a live rule reads them
    int home;        // the place where new facts go first, or kNone for an input
    List<ChoiceSpec> choices;
};

struct IndexSpec {
    int relation;
    int key_column;     // kNone keeps the whole relation under key 0
    List<int> columns;  // the others, in the trie's order
    int flag;           // its bit in Worker::flags, or kNone
    int place;          // where facts are added to it, or kNone if it is filled once the relation is finished
};

// An argument is the number of a variable, or the complement of the number of a constant.
struct AtomSpec {
    int relation;
    List<int> arguments;
};

struct TestSpec {
    int left, right;
    int outcomes;  // those that pass: 1 for less, 2 for equal, 4 for greater
};

struct RuleSpec {
    AtomSpec head;
    List<AtomSpec> body, negated;
    List<TestSpec> tests;
    int variables;
    bool has_many_derivations;  // a guess: it ignores a column of a recursive atom
    List<int> indexes;          // all that its code touches
    // A rule with no recursive atom runs once per key of `seed_index`, or just once if that is kNone.
    void (*seed)(Worker&, Id key);
    int seed_index;
};

struct StratumSpec {
    List<int> relations, rules;
    int fact_words;
    // Stores pending facts and fires their rules. Returns false when none are left, true after `budget` facts.
    bool (*drain)(Worker&, int budget);
};

struct ProgramSpec {
    int most_fact_words;
    List<RelationSpec> relations;
    List<int> place_relations;
    List<IndexSpec> indexes;
    List<RuleSpec> rules;
    List<StratumSpec> strata;
};

}  // namespace cervid
