// Zeroed memory straight from the system, so that untouched parts cost nothing and all of it goes back.
#pragma once
#include <sys/mman.h>

#include <algorithm>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "trie.hpp"

namespace cervid {

class Pages {
  public:
    static constexpr size_t kHuge = 2 << 20;

    Pages() = default;
    explicit Pages(size_t bytes) {
        // Huge pages save most page faults, which otherwise cost as much as the joins.
        const bool is_large = bytes >= kHuge;
        mapped_ = std::max<size_t>(bytes, 1) + (is_large ? 2 * kHuge : 0);
        mapping_ = mmap(nullptr, mapped_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (mapping_ == MAP_FAILED) throw std::bad_alloc();
        start_ = is_large ? (void*)((uintptr_t(mapping_) + kHuge - 1) & ~(kHuge - 1)) : mapping_;
#ifdef MADV_HUGEPAGE
        if (is_large) madvise(start_, bytes + kHuge - 1, MADV_HUGEPAGE);
#endif
    }
    Pages(Pages&& other) noexcept { *this = std::move(other); }
    Pages& operator=(Pages&& other) noexcept {
        std::swap(mapping_, other.mapping_);
        std::swap(mapped_, other.mapped_);
        std::swap(start_, other.start_);
        return *this;
    }
    ~Pages() {
        if (mapping_) munmap(mapping_, mapped_);
    }

    template <class T>
    T* as() const { return static_cast<T*>(start_); }

  private:
    void *mapping_ = nullptr, *start_ = nullptr;
    size_t mapped_ = 0;
};

// Cuts middling arrays out of huge pages. On small pages, threads that fill one array stall each other's page faults.
class Slabs {
  public:
    // Zeroed. A slab goes back to the system with its last piece.
    std::shared_ptr<char> take(size_t bytes) {
        if (bytes < kLeast || bytes >= Pages::kHuge) return piece_of(std::make_shared<Pages>(bytes), 0);
        bytes = (bytes + 63) / 64 * 64;
        if (!slab_ || used_ + bytes > kSlab) slab_ = std::make_shared<Pages>(kSlab), used_ = 0;
        return piece_of(slab_, std::exchange(used_, used_ + bytes));
    }

  private:
    static constexpr size_t kLeast = 1 << 16, kSlab = 4 * Pages::kHuge;

    static std::shared_ptr<char> piece_of(const std::shared_ptr<Pages>& pages, size_t start) { return {pages, pages->as<char>() + start}; }

    std::shared_ptr<Pages> slab_;
    size_t used_ = 0;
};

// Owns the memory of one Arena.
class Chunks {
  public:
    void feed(Arena& arena) {
        arena.chunks = this;
        arena.refill = [](Arena& empty, size_t bytes) { static_cast<Chunks*>(empty.chunks)->refill(empty, bytes); };
    }

  private:
    void refill(Arena& arena, size_t bytes) {
        bytes = std::max(bytes, chunks_.empty() ? size_t(1) << 16 : Pages::kHuge * std::min<size_t>(chunks_.size(), 16));
        arena.next = chunks_.emplace_back(bytes).as<char>();
        arena.end = arena.next + bytes;
    }

    std::vector<Pages> chunks_;
};

}  // namespace cervid
