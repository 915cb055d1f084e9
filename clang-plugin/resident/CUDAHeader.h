//===- CUDAHeader.h - What nvcc includes unasked ----------------*- C++ -*-===//

#ifndef PMA_CLANG_PLUGIN_RESIDENT_CUDAHEADER_H
#define PMA_CLANG_PLUGIN_RESIDENT_CUDAHEADER_H

#include "llvm/ADT/StringRef.h"

namespace pma {

/// The parser has no CUDA toolkit. This much of it lets most kernels parse.
constexpr llvm::StringRef CUDAHeader = R"(
#define __global__ __attribute__((global))
#define __device__ __attribute__((device))
#define __host__ __attribute__((host))
#define __shared__ __attribute__((shared))
#define __constant__ __attribute__((constant))
#define __managed__ __attribute__((device))
#define __forceinline__ inline
#define __launch_bounds__(...)
struct dim3 {
  unsigned x, y, z;
  __host__ __device__ dim3(unsigned = 1, unsigned = 1, unsigned = 1);
};
extern __device__ const dim3 threadIdx, blockIdx, blockDim, gridDim;
extern __device__ const int warpSize;
int cudaConfigureCall(dim3, dim3, __SIZE_TYPE__ = 0, void * = 0);
extern "C" int __cudaPushCallConfiguration(dim3, dim3, __SIZE_TYPE__ = 0,
                                           void * = 0);
)";

} // namespace pma

#endif
