// Checked access to a Lagrangian, for the bindings of both kinds.
#pragma once

#include "bindings/cuts.h"
#include "low_rank/lagrangian.h"

template <class Kind>
Kind& lagrangianOf(Napi::Value handle) {
  Kind* lagrangian = dynamic_cast<Kind*>(&objectOf<Lagrangian>(handle));
  require(lagrangian, "a Lagrangian of the right kind");
  return *lagrangian;
}

template <class Kind = Lagrangian>
Kind& loadedOf(Napi::Value handle) {
  Kind& lagrangian = lagrangianOf<Kind>(handle);
  require(lagrangian.shape.size > 0, "a loaded problem");
  return lagrangian;
}

template <class Kind = Lagrangian>
Kind& evaluatedOf(Napi::Value handle) {
  Kind& lagrangian = loadedOf<Kind>(handle);
  require(lagrangian.evaluated, "a problem that has been evaluated");
  return lagrangian;
}
