// Looks, within a budget, for a whole derivation of a fact from the strata below its own.
//
// Overdeletion asks this before it follows a fact that probably has other derivations. Goal-directed rules have such
// facts ("something asks for d"), and deleting one would take down all that was derived on its behalf.
#pragma once
#include "facts.hpp"
#include "matching.hpp"

namespace cervid {

class Support {
  public:
    Support(const Store& store, Arena& arena, Matcher& matcher, const StratumSpec& stratum)
        : matcher_(matcher), is_own_(store.program.relations.size), proven_(store, arena), tried_(store, arena) {
        for (int relation : stratum.relations) is_own_[relation] = true;
    }

    bool is_proven(int relation, const Id* row) const { return proven_.contains(relation, row); }

    // May say no where there is a derivation, never yes where there is none.
    bool finds_derivation(int relation, const Id* row) {
        tried_.clear();
        budget_ = kBudget;
        return prove(relation, row, 0);
    }

  private:
    static constexpr int kBudget = 4000, kDeepest = 150;

    bool prove(int relation, const Id* row, int depth) {
        if (!is_own_[relation] || proven_.contains(relation, row)) return true;
        if (depth > kDeepest || !tried_.insert(relation, row)) return false;
        bool is_found = false;
        matcher_.backwards(relation, row, [&](int, Match& match) {
            is_found = --budget_ > 0 && std::all_of(match.rule.body.begin(), match.rule.body.end(), [&](const AtomSpec& atom) {
                Id premise[kMostColumns];
                match.fill(atom, premise);
                return prove(atom.relation, premise, depth + 1);
            });
            return !is_found && budget_ > 0;
        });
        if (is_found) proven_.insert(relation, row);
        return is_found;
    }

    Matcher& matcher_;
    std::vector<bool> is_own_;
    FactSet proven_, tried_;
    int budget_ = 0;
};

}  // namespace cervid
