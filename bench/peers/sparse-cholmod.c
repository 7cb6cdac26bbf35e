// Times CHOLMOD on a symmetric matrix from standard input, and prints JSON.
// Input: int32 size and count, then count rows and count columns (int32), count values and size loads (float64).
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <suitesparse/cholmod.h>
#include <time.h>

// Debian's CHOLMOD opens OpenMP regions in every supernode, which cost system calls even on one thread.
// This stands in for OpenMP's entry point, and makes it as fast as a serial build.
void GOMP_parallel(void (*region)(void *), void *data, unsigned threads, unsigned flags) { region(data); }

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void take(void *into, size_t size, size_t count) {
  if (fread(into, size, count, stdin) != count) exit(1);
}

int main(int argc, char **argv) {
  // Keeps freed memory, so that repeats do not pay for fresh pages.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  int repeats = atoi(argv[1]), size, count;
  take(&size, 4, 1);
  take(&count, 4, 1);
  cholmod_common common;
  cholmod_start(&common);
  cholmod_triplet *entries = cholmod_allocate_triplet(size, size, count, -1, CHOLMOD_REAL, &common);
  cholmod_dense *load = cholmod_zeros(size, 1, CHOLMOD_REAL, &common);
  take(entries->i, 4, count);
  take(entries->j, 4, count);
  take(entries->x, 8, count);
  take(load->x, 8, size);
  entries->nnz = count;
  cholmod_sparse *matrix = cholmod_triplet_to_sparse(entries, count, &common);

  // The best of AMD and METIS, as suits a matrix that is factorised many times.
  common.nmethods = 2;
  common.method[0].ordering = CHOLMOD_AMD;
  common.method[1].ordering = CHOLMOD_METIS;
  double start = now();
  cholmod_factor *factor = cholmod_analyze(matrix, &common);
  double analyse = now() - start, factorize = 1e9, solve = 1e9, work = 0;
  for (int repeat = 0; repeat < repeats; repeat++) {
    start = now();
    cholmod_factorize(matrix, factor, &common);
    if (common.status != CHOLMOD_OK) return 1;
    double middle = now();
    cholmod_dense *motion = cholmod_solve(CHOLMOD_A, factor, load, &common);
    double end = now();
    if (middle - start < factorize) factorize = middle - start;
    if (end - middle < solve) solve = end - middle;
    work = 0;
    for (int i = 0; i < size; i++) work += ((double *)motion->x)[i] * ((double *)load->x)[i];
    cholmod_free_dense(&motion, &common);
  }
  printf("{\"analyse\":%g,\"factorize\":%g,\"solve\":%g,\"flops\":%g,\"work\":%.17g}\n", analyse, factorize, solve,
         common.fl, work);
}
