// Collects the inferences that lead to some facts, by running the rules backwards from them, breadth first.
#pragma once
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "matching.hpp"

namespace cervid {

class Trace {
  public:
    // `omitted` has a word per rule, with a bit for each body atom that is neither followed nor listed.
    Trace(const Store& store, Matcher& matcher, const uint64_t* omitted) : store_(store), matcher_(matcher), omitted_(omitted) {}

    // Returns the fact's number.
    Id add(int relation, const Id* row) {
        std::string words((const char*)&relation, sizeof relation);
        words.append((const char*)row, store_.arity(relation) * sizeof(Id));
        const auto [entry, is_new] = numbers_.try_emplace(std::move(words), starts_.size());
        if (is_new) {
            starts_.push_back(facts.size());
            facts.push_back(relation);
            facts.insert(facts.end(), row, row + store_.arity(relation));
        }
        return entry->second;
    }

    // Says whether it got to the end within `most_inferences`.
    template <class CheckStop>
    bool expand(size_t most_inferences, CheckStop check_stop) {
        size_t count = 0;
        for (Id number = 0; number < starts_.size(); number++) {
            if (count > most_inferences) return false;
            check_stop();
            const int relation = facts[starts_[number]];
            Id row[kMostColumns];
            std::copy_n(&facts[starts_[number]] + 1, store_.arity(relation), row);
            if (std::count(row, row + store_.arity(relation), kNoId)) continue;  // no fact, but it would match any
            std::set<std::vector<Id>> found;  // omitted atoms make repeats
            matcher_.backwards(relation, row, [&](int rule, Match& match) { return found.insert(describe(number, rule, match)), true; });
            for (const std::vector<Id>& words : found) inferences.insert(inferences.end(), words.begin(), words.end());
            count += found.size();
        }
        return true;
    }

    std::vector<Id> facts;       // for each: its relation, then its row
    std::vector<Id> inferences;  // for each: the number of its conclusion, its rule, and the numbers of its premises

  private:
    std::vector<Id> describe(Id conclusion, int rule, const Match& match) {
        std::vector<Id> words{conclusion, Id(rule)};
        for (int position = 0; position < match.rule.body.size; position++) {
            if (position < 64 && omitted_[rule] >> position & 1) continue;
            Id row[kMostColumns];
            match.fill(match.rule.body[position], row);
            words.push_back(add(match.rule.body[position].relation, row));
        }
        return words;
    }

    const Store& store_;
    Matcher& matcher_;
    const uint64_t* omitted_;
    std::vector<size_t> starts_;
    std::unordered_map<std::string, Id> numbers_;
};

}  // namespace cervid
