//===- State.cpp - What a batch remembers of each case --------------------===//

#include "driver/batch/Batch.h"
#include "driver/support/Files.h"
#include "runtime/support/Errors.h"
#include "runtime/support/JSON.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace pma;

constexpr int StateVersion = 1;
constexpr StringRef Statuses[] = {"new", "waiting", "reduced", "failed"};

static std::string statePath(const BatchCase &Case) {
  return Case.Output + "/state.json";
}

static Expected<CaseState> parseState(StringRef Text) {
  Expected<json::Value> Value = parseStoredJSON(Text, StateVersion);
  if (!Value)
    return Value.takeError();
  json::Path::Root Root;
  json::ObjectMapper Fields(*Value, Root);
  CaseState State;
  std::string Status;
  if (!Fields.map("status", Status) || !Fields.map("sha256", State.Digest) ||
      !Fields.map("crash", State.IsCrash) ||
      !Fields.map("signature", State.Signature) ||
      !Fields.mapOptional("guilty_pass", State.GuiltyPass) ||
      !Fields.map("result_sha256", State.ResultDigest) ||
      !Fields.map("extension", State.Extension) ||
      !Fields.map("tokens", State.Tokens) ||
      !Fields.map("message", State.Message))
    return Root.getError();
  if (!is_contained(Statuses, Status))
    return failure("its status '" + Status + "' is unknown");
  State.Status = CaseState::Stage(find(Statuses, Status) - Statuses);
  return State;
}

Error pma::loadState(BatchCase &Case) {
  if (!sys::fs::exists(statePath(Case)))
    return Error::success();
  Expected<std::string> Text = readFile(statePath(Case));
  Expected<CaseState> Stored = Text ? parseState(*Text) : Text.takeError();
  if (!Stored)
    return failure("bad state file '" + statePath(Case) +
                   "': " + toString(Stored.takeError()));
  if (Stored->Digest == Case.State.Digest)
    Case.State = std::move(*Stored);
  return Error::success();
}

Error pma::saveState(const BatchCase &Case) {
  const CaseState &State = Case.State;
  json::Value Fields = json::Object{{"version", StateVersion},
                                    {"status", Statuses[State.Status]},
                                    {"sha256", State.Digest},
                                    {"crash", State.IsCrash},
                                    {"signature", jsonText(State.Signature)},
                                    {"guilty_pass", jsonText(State.GuiltyPass)},
                                    {"result_sha256", State.ResultDigest},
                                    {"extension", jsonText(State.Extension)},
                                    {"tokens", State.Tokens},
                                    {"message", jsonText(State.Message)}};
  if (Error Err = makeFolder(Case.Output))
    return Err;
  return writeFile(statePath(Case), formatv("{0:2}\n", Fields).str());
}
