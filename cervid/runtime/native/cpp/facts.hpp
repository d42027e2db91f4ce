// Scratch collections of facts.
#pragma once
#include <vector>

#include "store.hpp"

namespace cervid {

// Rows of one relation, in order of arrival.
class RowList {
  public:
    void add(const Id* row, int arity) {
        ids_.insert(ids_.end(), row, row + arity);
        count_++;
    }

    template <class Visit>
    void each(int arity, Visit visit) const {
        for (size_t n = 0; n < count_; n++) visit(ids_.data() + n * arity);
    }

    bool is_empty() const { return count_ == 0; }
    Rows rows() const { return {ids_.data(), count_}; }

  private:
    std::vector<Id> ids_;
    size_t count_ = 0;
};

// Facts of any relations. Its memory comes from an arena, and goes back to it.
class FactSet {
  public:
    FactSet(const Store& store, Arena& arena) : store_(store), arena_(arena), roots_(store.program.relations.size) {}
    FactSet(const FactSet&) = delete;
    ~FactSet() { clear(); }

    bool insert(int relation, const Id* row) { return roots_[relation].insert(row, store_.arity(relation), arena_); }

    bool contains(int relation, const Id* row) const {
        Node node = roots_[relation];
        for (int column = 0; node && column < store_.arity(relation); column++) node = node.child(row[column]);
        return bool(node);
    }

    void clear() {
        for (Node& root : roots_) release(std::exchange(root, Node()));
    }

  private:
    void release(Node node) {
        if (!node || node.is_inline()) return;
        for (Each each(node); node.is_map() && each.next();) release(each.child());
        arena_.release(node.table(), node.is_map());
    }

    const Store& store_;
    Arena& arena_;
    std::vector<Node> roots_;
};

}  // namespace cervid
