// Gets a new thread onto a processor of its own.
#pragma once
#include <pthread.h>
#include <sched.h>

#include <thread>

namespace cervid {

// In a virtual machine, Linux tends to queue a new thread behind its parent for milliseconds while other processors
// sleep. This moves it off the parent's processor once, and leaves it free after that. A failure only costs time.
inline void move_away(std::thread& thread) {
#ifdef __linux__
    cpu_set_t allowed;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) || CPU_COUNT(&allowed) < 2) return;
    cpu_set_t others = allowed;
    CPU_CLR(here, &others);
    pthread_setaffinity_np(thread.native_handle(), sizeof others, &others);
    pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
#endif
}

}  // namespace cervid
