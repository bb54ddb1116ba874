// Native code is compiled for one set of instructions. So on x64, `lineup` is this launcher, which hands the process over to the
// widest build beside it that the processor can run: lineup-v4 (AVX-512), lineup-v3 (AVX2) or lineup-v2, by the x86-64 psABI's levels.
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define has __builtin_cpu_supports

static int level(void) {
  if (!(has("avx2") && has("fma") && has("bmi") && has("bmi2"))) return 2;
  return has("avx512f") && has("avx512bw") && has("avx512cd") && has("avx512dq") && has("avx512vl") ? 4 : 3;
}

int main(int count, char **arguments) {
  char self[PATH_MAX], build[PATH_MAX + 16];
  if (count < 1 || !realpath("/proc/self/exe", self)) {
    perror("lineup cannot find its own folder");
    return 1;
  }

  *strrchr(self, '/') = '\0';
  for (int wanted = level(); wanted >= 2; wanted--) {
    snprintf(build, sizeof build, "%s/lineup-v%d", self, wanted);
    execv(build, arguments);
    if (errno != ENOENT) {
      perror(build);
      return 1;
    }
  }

  fprintf(stderr, "%s has no build of lineup for this processor, such as lineup-v%d. Install it again, or copy the whole folder.\n", self, level());
  return 1;
}
