// An append-only array that NumPy can look at.
#pragma once
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <vector>

namespace owl {

// Spares a large table most of its page faults and TLB misses.
inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t offset = uintptr_t(memory) % 4096;
    if (bytes >= 4 << 20) madvise((char*)memory - offset, bytes + offset, MADV_HUGEPAGE);
#endif
}

// Memory that NumPy has seen outlives growth, so an old view stays valid.
template <class T>
class Column {
  public:
    Column() { reserve(1024); }
    Column(const Column&) = delete;
    Column& operator=(const Column&) = delete;
    ~Column() {
        free(items_);
        for (T* old : retired_) free(old);
    }

    size_t size() const { return size_; }
    const T& operator[](size_t at) const { return items_[at]; }
    T& operator[](size_t at) { return items_[at]; }
    const T* share() { return is_shared_ = true, items_; }

    void reserve(size_t more) {
        if (size_ + more <= capacity_) return;
        const size_t capacity = std::max(size_ + more, capacity_ * 2);
        retired_.reserve(retired_.size() + 1);
        T* grown = static_cast<T*>(realloc(is_shared_ ? nullptr : items_, capacity * sizeof(T)));
        if (!grown) throw std::bad_alloc();
        prefer_huge_pages(grown, capacity * sizeof(T));
        if (is_shared_) retired_.push_back(items_), memcpy(grown, items_, size_ * sizeof(T));
        items_ = grown, capacity_ = capacity, is_shared_ = false;
    }

    // Only after `reserve`.
    T* extend(size_t more) { return items_ + (size_ += more) - more; }

  private:
    T* items_ = nullptr;
    size_t size_ = 0, capacity_ = 0;
    bool is_shared_ = false;
    std::vector<T*> retired_;
};

}  // namespace owl
