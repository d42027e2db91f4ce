// The indexes of one program: their memory, and access by whole tuples.
#pragma once
#include <memory>
#include <vector>

#include "memory.hpp"
#include "program.hpp"

namespace cervid {

constexpr int kMostColumns = 32;

class Store {
  public:
    Store(const ProgramSpec& program, Id id_count)
        : program(program), id_count(id_count), indexes(program.indexes.size), flags_(id_count * sizeof(uint64_t)) {}

    void allocate(int index) {
        if (indexes[index].roots) return;
        const size_t keys = key_count(index);
        indexes[index].roots = pages_.emplace_back(keys * sizeof(Node)).as<Node>();
        indexes[index].used_blocks = pages_.emplace_back((keys >> kBlockBits) + 1).as<uint8_t>();
    }

    uint64_t* flags() const { return flags_.as<uint64_t>(); }
    Id key_count(int index) const { return program.indexes[index].key_column == kNone ? 1 : id_count; }

    Id key_of(int index, const Id* row) const {
        const int column = program.indexes[index].key_column;
        return column == kNone ? 0 : row[column];
    }

    bool insert(int index, const Id* row, Arena& arena) {
        const IndexSpec& spec = program.indexes[index];
        Id rest[kMostColumns];
        for (int level = 0; level < spec.columns.size; level++) rest[level] = row[spec.columns[level]];
        const Id key = key_of(index, row);
        if (spec.flag != kNone) flags()[key] |= uint64_t(1) << spec.flag;
        return indexes[index].insert(key, rest, spec.columns.size, arena);
    }

    // Calls `visit(key)` for each key in [first, last) that has tuples and that `wanted(key)` accepts.
    template <class Wanted, class Visit>
    void each_key(int index, Id first, Id last, Wanted wanted, Visit visit) const {
        const Index& stored = indexes[index];
        for (Id key = first; key < last;) {
            const Id block_end = std::min(last, ((key >> kBlockBits) + 1) << kBlockBits);
            if (!stored.used_blocks[key >> kBlockBits]) key = block_end;
            for (; key < block_end; key++) {
                if (wanted(key) && stored.roots[key]) visit(key);
            }
        }
    }

    template <class Visit>
    void each_key(int index, Visit visit) const {
        each_key(index, 0, key_count(index), [](Id) { return true; }, visit);
    }

    // Calls `visit(row)` for each tuple under `key`, its columns in the relation's order.
    template <class Visit>
    void each_row(int index, Id key, Visit visit) const {
        const IndexSpec& spec = program.indexes[index];
        Id row[kMostColumns];
        if (spec.key_column != kNone) row[spec.key_column] = key;
        if (Node root = indexes[index].roots[key]) walk(root, spec.columns, 0, row, visit);
    }

    static size_t count_rows(Node node, int depth) {
        if (depth <= 1) return depth ? node.width() : 1;
        size_t rows = 0;
        for (Each each(node); each.next();) rows += count_rows(each.child(), depth - 1);
        return rows;
    }

    const ProgramSpec& program;
    const Id id_count;
    std::vector<Index> indexes;

  private:
    template <class Visit>
    static void walk(Node node, List<int> columns, int level, Id* row, Visit& visit) {
        if (level == columns.size) return void(visit(row));
        for (Each each(node); each.next();) {
            row[columns[level]] = each.id;
            if (level + 1 == columns.size) visit(row);
            else walk(each.child(), columns, level + 1, row, visit);
        }
    }

    Pages flags_;
    std::vector<Pages> pages_;
};

}  // namespace cervid
