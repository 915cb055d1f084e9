//===- Precompiled.h - Headers that most folders read -----------*- C++ -*-===//
//
// A build with PMA_UNITY precompiles this file. No source includes it.
//
//===----------------------------------------------------------------------===//

#ifndef PMA_RUNTIME_SUPPORT_PRECOMPILED_H
#define PMA_RUNTIME_SUPPORT_PRECOMPILED_H

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"
#include <deque>
#include <filesystem>
#include <map>
#include <set>

#endif
