// Loops that the idle cores may share, for the kernels of one large node. Each chunk's arithmetic is the same whoever
// runs it, so the number of threads never changes a result.
#pragma once

// Lets the calling thread's loops use so many further threads. They are started when first needed.
void allowKernelThreads(int count);

// Calls task(context, chunk) for each chunk under `count`, in any order, and returns when all are done. A loop
// inside a task runs on that task's thread.
void runChunks(int count, void (*task)(void* context, int chunk), void* context);

// On a matrix of fewer rows, a loop takes less time than handing it out.
constexpr int kLeastSharedSize = 256;

// `size` is the order of the matrix that the loop works on. The task must not throw.
template <class Task>
static inline void forEachChunk(int size, int count, Task task) {
  if (size >= kLeastSharedSize)
    runChunks(
        count, [](void* context, int chunk) { (*static_cast<Task*>(context))(chunk); }, &task);
  else
    for (int chunk = 0; chunk < count; chunk++) task(chunk);
}
