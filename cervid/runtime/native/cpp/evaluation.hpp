// Runs a program over its input, stratum by stratum, and keeps the result.
#pragma once
#include <algorithm>
#include <memory>
#include <vector>

#include "scheduler.hpp"
#include "store.hpp"

namespace cervid {

// Rows of one relation, one after the other.
struct Rows {
    const Id* ids;
    uint64_t count;
};

struct Options {
    uint32_t threads, id_count;
    bool first_in_first_out, count_inferences;
};

class Evaluation {
  public:
    Evaluation(const ProgramSpec& program, Options options, std::vector<Id> constants)
        : program(program), store(program, options.id_count), team(options.threads, program.fact_words),
          constants(std::move(constants)), live_rules(new bool[program.rules.size + 1]()),
          live_indexes(new bool[program.indexes.size + 1]()) {
        for (auto& member : team.members) {
            member->indexes = store.indexes.data();
            member->flags = store.flags();
            member->live_rules = live_rules.get();
            member->live_indexes = live_indexes.get();
            member->constants = this->constants.data();
            member->first_in_first_out = options.first_in_first_out;
            // Neighbouring keys share cache lines, so they share an owner, unless that leaves threads idle.
            member->owner_shift = options.id_count >= 4096 ? kBlockBits : 0;
            if (options.count_inferences) member->rule_counts.resize(program.rules.size + 1);
            member->counts = options.count_inferences ? member->rule_counts.data() : nullptr;
        }
    }

    // `inputs` has an entry for each relation.
    void run(const Rows* inputs) {
        find_live_rules(inputs);
        team.run(Team::kMostWorkers, [&](Member& member) { load(member, inputs); });
        for (const StratumSpec& stratum : program.strata) {
            if (std::none_of(stratum.rules.begin(), stratum.rules.end(), [&](int rule) { return live_rules[rule]; })) continue;
            team.run(Team::kMostWorkers, [&](Member& member) { saturate(member, stratum); });
            for (int relation : stratum.relations) publish(relation);
        }
    }

    const ProgramSpec& program;
    Store store;
    Team team;
    std::vector<Id> constants;
    std::unique_ptr<bool[]> live_rules, live_indexes;

  private:
    // A rule that reads a relation that must stay empty is skipped, and its indexes are not kept.
    void find_live_rules(const Rows* inputs) {
        std::vector<bool> has_facts(program.relations.size);
        for (int relation = 0; relation < program.relations.size; relation++) {
            has_facts[relation] = inputs[relation].count > 0;
            keep(program.relations[relation].main_index);
        }
        for (bool changed = true; std::exchange(changed, false);) {
            for (int number = 0; number < program.rules.size; number++) {
                const RuleSpec& rule = program.rules[number];
                if (live_rules[number] || !std::all_of(rule.body.begin(), rule.body.end(), [&](int r) { return has_facts[r]; })) continue;
                changed = live_rules[number] = has_facts[rule.head] = true;
                for (int index : rule.indexes) keep(index);
            }
        }
    }

    void keep(int index) {
        live_indexes[index] = true;
        store.allocate(index);
    }

    void load(Member& member, const Rows* inputs) {
        for (int index = 0; index < program.indexes.size; index++) {
            if (!live_indexes[index]) continue;
            const int relation = program.indexes[index].relation, arity = program.relations[relation].arity;
            for (uint64_t n = 0; n < inputs[relation].count; n++) {
                const Id* row = inputs[relation].ids + n * arity;
                if (member.owns(store.key_of(index, row))) store.insert(index, row, member.arena);
                if (n % 65536 == 0) team.check_stop();
            }
        }
    }

    void saturate(Member& member, const StratumSpec& stratum) {
        for (int number : stratum.rules) {
            const RuleSpec& rule = program.rules[number];
            if (!rule.seed || !live_rules[number]) continue;
            auto seed = [&](Id key) {
                rule.seed(member, key);
                team.work(member, stratum);
            };
            if (rule.seed_index != kNone)
                store.each_key(rule.seed_index, 0, store.id_count, [&](Id key) { return member.owns(key); }, seed);
            else if (member.number == 0)
                seed(0);
        }
        team.finish(member, stratum);
    }

    // Gives a finished relation the indexes and flags by which later strata read it.
    void publish(int relation) {
        const int main = program.relations[relation].main_index;
        for (int index = 0; index < program.indexes.size; index++) {
            const IndexSpec& spec = program.indexes[index];
            if (spec.relation != relation || !live_indexes[index]) continue;
            if (spec.is_copy) {
                store.each_key(main, [&](Id key) {
                    team.check_stop();
                    store.each_row(main, key, [&](const Id* row) { store.insert(index, row, team.members[0]->arena); });
                });
            } else if (spec.flag != kNone) {
                store.each_key(index, [&](Id key) { store.flags()[key] |= uint64_t(1) << spec.flag; });
            }
        }
    }
};

}  // namespace cervid
