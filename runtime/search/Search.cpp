#include "runtime/search/Search.h"
#include "runtime/search/core/Finish.h"

using namespace pma;

void pma::removeBlankLines(Session &S) { finishWith(S, Pass::BlankLines); }

void pma::reduce(Session &S) {
  if (S.Options.CoverageFirst)
    removeUnexecuted(S);
  if (S.Options.Search == Algorithm::Auto)
    searchAuto(S);
  else
    searchLists(S);
  if (!S.stopped())
    finish(S);
}
