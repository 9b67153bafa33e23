/* Registers that the program uses as plain memory. An access faults, and the block is then opened for reading until the
 * program's next call or basic block. A write faults again. On x86-64 it is single-stepped, so that each is seen. */
#include <sys/mman.h>

#include "vfdsim_runtime.h"

enum { BLOCK_BYTES = 1 << 16, MOST_BLOCKS = 32 };

static struct register_block {
  char* start;
  void (*prepare)(void*, size_t);
  void (*written)(void*, size_t);
} register_blocks[MOST_BLOCKS];
static size_t register_block_count;

static struct {
  const struct register_block* block;
  bool is_written;
  size_t offset;
  uint32_t site;
} open_access;

void vfdsim_watch_registers(void* block, void (*prepare)(void*, size_t), void (*written)(void*, size_t)) {
  register_blocks[register_block_count++] = (struct register_block){block, prepare, written};
  mprotect(block, BLOCK_BYTES, PROT_NONE);
}

static const struct register_block* block_at(const void* address) {
  for (size_t at = 0; at < register_block_count; ++at) {
    if ((uintptr_t)address - (uintptr_t)register_blocks[at].start < BLOCK_BYTES) return &register_blocks[at];
  }
  return NULL;
}

static bool is_register(const void* address) { return block_at(address); }

void vfdsim_close_registers(void) {
  const struct register_block* const block = open_access.block;
  if (!block) return;
  open_access.block = NULL;
  site_of_access = open_access.site;
  if (open_access.is_written && mprotect(block->start, BLOCK_BYTES, PROT_READ | PROT_WRITE) == 0)
    block->written(block->start, open_access.offset);
  site_of_access = 0;
  mprotect(block->start, BLOCK_BYTES, PROT_NONE);
}

static void set_single_step(ucontext_t* context, bool is_on) {
#ifdef __x86_64__
  const greg_t trap_flag = 0x100, flags = context->uc_mcontext.gregs[REG_EFL];
  context->uc_mcontext.gregs[REG_EFL] = is_on ? flags | trap_flag : flags & ~trap_flag;
#endif
}

static bool end_register_write(void* context) {
  set_single_step(context, false);
  return open_access.block && mprotect(open_access.block->start, BLOCK_BYTES, PROT_NONE) == 0;
}

static bool trap_register(void* address, const uint64_t* stack, int depth, void* context) {
  const struct register_block* const block = block_at(address);
  const size_t offset = (size_t)((char*)address - block->start);
  if (open_access.block == block && !open_access.is_written) {
    set_single_step(context, true);
    open_access.is_written = true;
    open_access.offset = offset;
    return mprotect(block->start, BLOCK_BYTES, PROT_READ | PROT_WRITE) == 0;
  }
  vfdsim_settle();
  site_of_access = site_at(stack, depth);
  mprotect(block->start, BLOCK_BYTES, PROT_READ | PROT_WRITE);
  block->prepare(block->start, offset);
  open_access.block = block;
  open_access.is_written = false;
  open_access.site = site_of_access;
  site_of_access = 0;
  check_at_next_block();
  return mprotect(block->start, BLOCK_BYTES, PROT_READ) == 0;
}
