// Set partitioning over the points of blocks. See native/decomposition.ts.
#include "bindings/rows.h"
#include "decomposition/partitioning.h"

namespace {

constexpr int kMostVertices = 1 << 15, kLongestBlock = 256;

Block blockOf(Napi::Value value, int size, const Terms& objective, const Rows& rows, int items) {
  const auto copyOf = [&](const char* name, int64_t end) {
    const auto indices = indicesOf(fieldOf(value, name), end);
    return std::vector<int32_t>(indices.begin(), indices.end());
  };
  Block block{copyOf("vertices", size),
              copyOf("rows", rows.count()),
              copyOf("terms", int64_t(objective.to.size())),
              {},
              fieldOf(value, "mustJoin").ToBoolean()};
  require(!block.vertices.empty() && block.vertices.size() <= kLongestBlock, "a block of a fit length");
  std::vector<bool> isOwn(size);
  isOwn[0] = true;
  for (int v : block.vertices) require(!isOwn[v], "different vertices"), isOwn[v] = true;
  const auto requireOwn = [&](const Terms& sum, size_t t) {
    require(isOwn[sum.from[t]] && isOwn[sum.to[t]], "own terms");
  };
  for (int t : block.terms) requireOwn(objective, t);
  for (int r : block.rows)
    for (int t = rows.start[r]; t < rows.start[r + 1]; t++) requireOwn(rows.terms, t);
  block.covers.resize(2 * block.vertices.size());
  const auto literals = copyOf("literals", int64_t(block.covers.size())), covered = copyOf("items", items);
  require(literals.size() == covered.size(), "an item for each literal");
  for (size_t k = 0; k < literals.size(); k++) block.covers[literals[k]] |= Items(1) << covered[k];
  return block;
}

// The columns may be large, so they are freed as soon as they are done with.
struct Search {
  int size;
  std::unique_ptr<Partitioning> partitioning;
};

Export openPartitioning("openPartitioning", [](Call call) -> Napi::Value {
  const int size = int(wholeOf(fieldOf(call[0], "size"), 2, kMostVertices));
  const Terms objective = termsOf(fieldOf(call[0], "objective"), size);
  requireWhole(objective.weight);
  const Rows rows = wholeRowsOf(fieldOf(call[0], "rows"), size);
  const int items = int(wholeOf(fieldOf(call[1], "items"), 1, kMostItems));
  std::vector<Block> blocks;
  forEachOf(fieldOf(call[1], "blocks"),
            [&](auto block) { blocks.push_back(blockOf(block, size, objective, rows, items)); });
  require(int(blocks.size()) <= items, "an item for each block");
  Items optional = 0;
  for (int item : indicesOf(fieldOf(call[1], "optional"), items)) optional |= Items(1) << item;
  int64_t l1Norm = 0;
  for (double weight : objective.weight) l1Norm += int64_t(std::abs(weight));
  Columns columns(size, objective, rows, std::move(blocks), wholeOf(call[2], 1, 1 << 24));
  auto partitioning = std::make_unique<Partitioning>(std::move(columns), items, optional, l1Norm);
  return toHandle(call.Env(), std::make_unique<Search>(Search{size, std::move(partitioning)}));
});

Export advancePartitioning("advancePartitioning", [](Call call) -> Napi::Value {
  auto& [size, search] = objectOf<Search>(call[0]);
  require(search != nullptr, "a search that is still open");
  const auto status = search->advance(wholeDoubleOf(call[1]), search->work + wholeOf(call[2], 0, int64_t(1) << 53));
  auto state = Napi::Object::New(call.Env());
  state.Set("isComplete", status == Partitioning::kComplete), state.Set("isRefused", status == Partitioning::kRefused);
  state.Set("work", double(search->work)), state.Set("bound", double(search->bound()));
  if (status == Partitioning::kPoint) {
    std::vector<int8_t> spins(size);
    for (int v = 0; v < size; v++) spins[v] = search->point()[v >> 5] >> (2 * v & 63) & 2 ? -1 : 1;
    state.Set("point", toArray(call.Env(), spins));
  }
  if (status == Partitioning::kComplete) state.Set("prices", toArray(call.Env(), search->prices()));
  if (status == Partitioning::kComplete || status == Partitioning::kRefused) search.reset();
  return state;
});

Export closePartitioning("closePartitioning", [](Call call) -> Napi::Value {
  objectOf<Search>(call[0]).partitioning.reset();
  return call.Env().Undefined();
});

}  // namespace
