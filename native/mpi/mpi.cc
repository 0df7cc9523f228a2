// A thin binding to the site's MPI: byte strings between ranks, with calls that never block. It is an addon of its
// own, so that the solver loads where there is no MPI. Only the thread that joined may call it.
#include <mpi.h>
#include <unistd.h>

#include <climits>
#include <list>
#include <thread>
#include <unordered_set>
#include <vector>

#include "bindings/binding.h"

namespace {

struct Transfer {
  std::vector<uint8_t> bytes;
  int peer;
  MPI_Request request = MPI_REQUEST_NULL;

  bool isDone() {
    int done;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done;
  }
};

// MPI's own state is one for each process too.
struct World {
  enum { kNew, kJoined, kLeft } stage = kNew;
  std::thread::id thread;
  int size = 0;
  std::list<Transfer> sending, receiving;
  // Messages sent less messages received. Its sum over the ranks is the number in flight.
  long long balance = 0;
} world;

void requireJoined() {
  require(world.stage == World::kJoined && world.thread == std::this_thread::get_id(), "the thread that joined MPI");
}

// Retires finished sends, and starts to receive whatever has been announced.
void progress() {
  world.sending.remove_if([](Transfer& transfer) { return transfer.isDone(); });
  // A probe may only notice a message for the next one to find.
  for (int misses = 0; misses < 2;) {
    int found, length;
    MPI_Message message;
    MPI_Status status;
    MPI_Improbe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &found, &message, &status);
    if (!found) {
      misses++;
      continue;
    }
    MPI_Get_count(&status, MPI_BYTE, &length);
    Transfer& transfer = world.receiving.emplace_back(Transfer{std::vector<uint8_t>(length), status.MPI_SOURCE});
    MPI_Imrecv(transfer.bytes.data(), length, MPI_BYTE, &message, &transfer.request);
    world.balance--;
  }
}

Napi::Value join(Call call) {
  require(world.stage == World::kNew, "one call of join");
  int provided, rank;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &world.size);
  world.stage = World::kJoined;
  world.thread = std::this_thread::get_id();
  auto place = Napi::Object::New(call.Env());
  place.Set("rank", rank);
  place.Set("size", world.size);
  place.Set("allowsThreads", provided >= MPI_THREAD_FUNNELED);
  return place;
}

Napi::Value send(Call call) {
  requireJoined();
  int rank = int(wholeOf(call[0], 0, world.size - 1));
  std::span<uint8_t> bytes = arrayOf<uint8_t>(call[1]);
  require(bytes.size() <= INT_MAX, "a message under 2 GB");
  Transfer& transfer = world.sending.emplace_back(Transfer{{bytes.begin(), bytes.end()}, rank});
  MPI_Isend(transfer.bytes.data(), int(bytes.size()), MPI_BYTE, rank, 0, MPI_COMM_WORLD, &transfer.request);
  world.balance++;
  return call.Env().Undefined();
}

// A short message that is complete waits for a long one that the same rank sent before it.
Napi::Value receive(Call call) {
  requireJoined();
  progress();
  auto messages = Napi::Array::New(call.Env());
  std::unordered_set<int> behind;
  for (auto transfer = world.receiving.begin(); transfer != world.receiving.end();) {
    if (behind.contains(transfer->peer) || !transfer->isDone()) {
      behind.insert(transfer++->peer);
      continue;
    }
    messages.Set(messages.Length(), toArray(call.Env(), transfer->bytes));
    transfer = world.receiving.erase(transfer);
  }
  return messages;
}

Napi::Value isTransferring(Call call) {
  requireJoined();
  return Napi::Boolean::New(call.Env(), !world.sending.empty() || !world.receiving.empty());
}

// MPI may only be left with nothing in flight, so the ranks discard messages until their balances add up to zero.
Napi::Value leave(Call call) {
  requireJoined();
  auto discardUntil = [](auto isOver) {
    for (; !isOver(); usleep(200)) {
      progress();
      world.receiving.remove_if([](Transfer& transfer) { return transfer.isDone(); });
    }
  };
  for (long long inFlight = 1; inFlight != 0;) {
    long long balance = world.balance;
    Transfer sum{{}, 0};
    MPI_Iallreduce(&balance, &inFlight, 1, MPI_LONG_LONG, MPI_SUM, MPI_COMM_WORLD, &sum.request);
    discardUntil([&] { return sum.isDone(); });
  }
  discardUntil([] { return world.sending.empty() && world.receiving.empty(); });
  MPI_Finalize();
  world.stage = World::kLeft;
  return call.Env().Undefined();
}

Napi::Value abortAll(Call call) {
  requireJoined();
  MPI_Abort(MPI_COMM_WORLD, int(wholeOf(call[0], 1, 255)));
  return call.Env().Undefined();
}

Napi::Value library(Call call) {
  char text[MPI_MAX_LIBRARY_VERSION_STRING];
  int length;
  MPI_Get_library_version(text, &length);
  return Napi::String::New(call.Env(), text);
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports.Set("join", Napi::Function::New(env, join));
  exports.Set("send", Napi::Function::New(env, send));
  exports.Set("receive", Napi::Function::New(env, receive));
  exports.Set("isTransferring", Napi::Function::New(env, isTransferring));
  exports.Set("leave", Napi::Function::New(env, leave));
  exports.Set("abort", Napi::Function::New(env, abortAll));
  exports.Set("library", Napi::Function::New(env, library));
  return exports;
}

}  // namespace

NODE_API_MODULE(biqsolve_mpi, initialise)
