// Every file is compiled with this one first. Bounds on rounding errors, exact sums and the tests for NaN all need each
// operation to be done as written, in IEEE arithmetic. native/build.ts refuses the flags that it knows to break that;
// this catches the rest, such as those that a compiler wrapper adds.
#pragma once

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || __FINITE_MATH_ONLY__ || \
    (defined(__GCC_IEC_559) && __GCC_IEC_559 == 0) || __FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ < 0
#error "biqsolve needs IEEE arithmetic to certify its bounds; build it without -ffast-math, -mfpmath=387 and the like"
#endif
