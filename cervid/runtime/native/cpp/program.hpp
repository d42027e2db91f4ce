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

struct RelationSpec {
    int arity;
    int main_index;  // always kept; the others are kept only if a live rule reads them
};

struct IndexSpec {
    int relation;
    int key_column;     // kNone keeps the whole relation under key 0
    List<int> columns;  // the others, in the trie's order
    int flag;           // its bit in Worker::flags, or kNone
    bool is_copy;       // filled from the main index once the relation is finished, not fact by fact
};

struct RuleSpec {
    int head;
    List<int> body;     // relations; the rule is live once they all can have facts
    List<int> indexes;  // all that its code touches
    // A rule with no recursive atom runs once per key of `seed_index`, or just once if that is kNone.
    void (*seed)(Worker&, Id key);
    int seed_index;
};

struct StratumSpec {
    List<int> relations, rules;
    // Stores pending facts and fires their rules. Returns false when none are left, true after `budget` facts.
    bool (*drain)(Worker&, int budget);
};

struct ProgramSpec {
    int fact_words;
    List<RelationSpec> relations;
    List<IndexSpec> indexes;
    List<RuleSpec> rules;
    List<StratumSpec> strata;
};

}  // namespace cervid
