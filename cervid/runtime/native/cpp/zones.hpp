// For each value of one column, the parts of the key range in which it has occurred. A scan skips the others.
// One pass over the relation makes it, in a small part of the time and memory that an index takes.
#pragma once
#include <bitset>
#include <vector>

#include "store.hpp"

namespace cervid {

class Zones {
  public:
    Zones(const Store& store, int index, int column)
        : key_column(store.specs[index].key_column), column(column), width_(store.id_count / kCount + 1),
          by_value_(store.id_count) {
        store.each_key(index, [&](Id key) {
            const size_t zone = key / width_;
            store.each_row(index, key, [&](const Id* row) { by_value_[row[column]][zone] = true; });
        });
    }

    void note(const Id* row) {
        if (row[column] >= by_value_.size()) by_value_.resize(row[column] + 1024);
        by_value_[row[column]][std::min<size_t>(row[key_column] / width_, kCount - 1)] = true;
    }

    size_t share_of(Id value, size_t whole) const { return value < by_value_.size() ? whole * by_value_[value].count() / kCount : 0; }

    // Calls `visit(first, last)` for the key ranges that may have the value.
    template <class Visit>
    void each(Id value, Visit visit) const {
        for (Id zone = 0; value < by_value_.size() && zone < kCount; zone++) {
            if (by_value_[value][zone]) visit(zone * width_, zone + 1 < kCount ? (zone + 1) * width_ : kNoId);
        }
    }

    const int key_column, column;

  private:
    static constexpr Id kCount = 256;

    const Id width_;
    std::vector<std::bitset<kCount>> by_value_;
};

}  // namespace cervid
