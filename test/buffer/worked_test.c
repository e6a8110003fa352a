/* Short cases worked by hand. Lists are written head first, and * is a marked page. */
#include "test/buffer/driver.h"

#include <string.h>

static void expect(const char *policy, Role role, uint32_t pages, const char *script,
                   const char *victims) {
    const char *const actual = driver_victims(policy, role, pages, script);
    if (strcmp(actual, victims) != 0) {
        check_failed(__FILE__, __LINE__, "evicted \"%s\", not \"%s\"", actual, victims);
    }
}

static void test_lru(void) {
    expect("lru", AS_HOST_CACHE, 3, "r1 w2 r3 r1 r4 t3 r5 r6", "2 1");
    /* Four half pages fill two frames' worth; a whole page then pushes out two of them. */
    expect("lru", AS_WRITE_BUFFER, 2, "a1 a2 a3 a4 w5", "1 2");
}

static void test_pc_lru(void) {
    /* 4 3 2 1 overflows. At the head, 1* outlasts 2, 3 and 4, and has no second turn. */
    const char *const script = "a1 w2 w3 w4 w5 w6 w7";
    expect("pc-lru", AS_WRITE_BUFFER, 3, script, "2 3 4 1");
    expect("pc-lru:2", AS_WRITE_BUFFER, 3, script, "2 3 1 4");   /* 4 1* 3 2 */
    expect("pc-lru:75%", AS_WRITE_BUFFER, 3, script, "2 1 3 4"); /* 4 3 1* 2 */
    expect("pc-lru:60", AS_WRITE_BUFFER, 3, script, "1 2 3 4");  /* 4 3 2 1* */
    /* A write clears the mark; a read does not. */
    expect("pc-lru", AS_WRITE_BUFFER, 2, "a1 w2 w3 a1 w4 w5 w6", "2 3 4 5");
    expect("pc-lru", AS_WRITE_BUFFER, 2, "a1 w2 w3 r1 w4 w5 w6", "2 3 1 4");
    /* With no full page, 1 goes unspared. 2 is not marked by that, so it outlasts 4. */
    expect("pc-lru", AS_WRITE_BUFFER, 1, "a1 a2 a3 t3 w4", "1 4");
}

static void test_tri_list(void) {
    /* L3 = 1, L2 = 3 2, L1 = 4. 5 replaces 4; its hit empties L1, so 6 replaces L2's tail. */
    expect("tl", AS_HOST_CACHE, 4, "w1 w1 w2 r3 r3 r4 r5 r5 r6", "4 2");
    /* L3 holds one page, so 2 pushes 1 to L2's head: L2 = 1 4 3. */
    expect("tl:25%", AS_HOST_CACHE, 4, "w1 w1 w2 w3 w4 w2 w5 w6 w7 w8", "3 4 1 5");
    /* The first write to clean page 1 leaves it in L2. */
    expect("tl:50%", AS_HOST_CACHE, 2, "r1 r1 w1 w2 w3", "1");
    /* 5% of 20 is one page, which L1 keeps. */
    expect("tl", AS_HOST_CACHE, 20,
           "w1 w2 w3 w4 w5 w6 w7 w8 w9 w10 w11 w12 w13 w14 w15 w16 w17 w18 w19 r20 r21 r22",
           "1 20");
}

static void test_cflru(void) {
    /* The window is 2 1, then 3 1; then it is 4 1, all dirty, and clean 5 is out of reach. */
    expect("cflru:50%", AS_HOST_CACHE, 4, "w1 r2 r3 w4 r5 r6 r7", "2 3 1");
    /* Once flushed, 1 is the window's newest clean page. */
    expect("cflru:75%", AS_HOST_CACHE, 4, "w1 r2 r3 r4 r5 f1 r6 r7 r8", "2 3 1 4");
}

static void test_cfdc(void) {
    /* The working region holds two pages. Demoted: 200, 1, 2, clean 70 and 300, which go first,
     * and 400. Then {200} ranks 1/4 and {1, 2} ranks 1/(4 x 3), so all of that goes. */
    expect("cfdc", AS_HOST_CACHE, 6, "w200 w1 w2 r70 r300 w400 w500 w600 w700 w800 w900",
           "70 300 1 2 200");
    /* {1, 20} ranks 19/(4 x 3) and {200} ranks 1. */
    expect("cfdc", AS_HOST_CACHE, 5, "w1 w20 w200 w300 w400 w500", "200");
    /* Untouched, {100} ages to 1/10, below the 1/(4 x 2) of {1, 2}. */
    expect("cfdc:17%", AS_HOST_CACHE, 12,
           "w100 w200 w300 w400 w500 w600 w700 w800 w1 w2 w900 w1000 w1100", "100");
}

static void test_casa(void) {
    /* t = 0, so clean 4 goes. */
    expect("casa", AS_HOST_CACHE, 4, "w1 w2 w3 r4 r5", "4");
    /* Two read hits add 1/4 x 3/1 each: t = 1.5, so C may keep one page, but not two. */
    expect("casa", AS_HOST_CACHE, 4, "w1 w2 w3 r4 r4 r4 r5 r6", "1 4");
    /* Three write hits take 3/4 x 1/3 each: t = 0.75. */
    expect("casa", AS_HOST_CACHE, 4, "w1 w2 w3 r4 r4 r4 w1 w1 w1 r5", "4");
}

static void test_lirs(void) {
    /* 1 and 2 are LIR. 3 is evicted, comes back while on the stack and takes 1's place. */
    expect("lirs", AS_HOST_CACHE, 4, "r1 r2 r3 r4 r5 r3 r6 r7 r8", "3 4 5 1 6");
    /* An immediate repeat does not make 3 LIR; a later one does. */
    expect("lirs", AS_HOST_CACHE, 4, "r1 r2 r3 r3 r4 r5", "3");
    expect("lirs", AS_HOST_CACHE, 4, "r1 r2 r3 r4 r3 r5 r6", "4 1");
}

static void note_page_0(void *context, Step step, Access access) {
    *(bool *)context |= step == STEP_EVICT && access.page == 0;
}

/* Page 0 is the one LIR page. After a scan, page 1 comes back, and ousts it if remembered. */
static bool lirs_remembers(uint32_t scanned) {
    Diag *const diag = test_diag();
    Access *const accesses = ARENA_ARRAY(diag->arena, Access, scanned + 5);
    for (uint32_t i = 0; i < scanned + 5; i++) {
        accesses[i] = (Access){i == scanned + 2 ? 1 : i, 0xf, OP_READ};
    }
    bool ousted = false;
    driver_play(driver_try(diag, "lirs", AS_HOST_CACHE, 3), accesses, scanned + 5, 1, note_page_0,
                &ousted);
    return ousted;
}

static void test_lirs_history(void) {
    CHECK(lirs_remembers(4096));
    CHECK(!lirs_remembers(4097));
}

static void test_lru_wsr(void) {
    /* 3 2 1 becomes 1* 3, then 5 4 1*, and 1 has had its chance. */
    expect("lru-wsr", AS_HOST_CACHE, 3, "w1 r2 r3 r4 r5 r6", "2 3 1");
    /* A hit gives it another. */
    expect("lru-wsr", AS_HOST_CACHE, 2, "w1 r2 r3 r1 r4 r5", "2 3 4");
}

static void test_ccf_lru(void) {
    /* Cold 3 goes first. A lap of 4 2 1 marks 1 and 4 and cools 2, which goes; then cold 1. */
    expect("ccf-lru", AS_HOST_CACHE, 3, "w1 r2 r2 r3 w4 w5 w6", "3 2 1");
}

static void test_arc(void) {
    /* T2 = 1, T1 = 3 2. A scan passes through T1 alone. 4 returns from B1, so T1's target is 1;
     * T1 = 6 5 is longer and loses 5; then T1 = 6 is not, and T2 loses 1. */
    expect("arc", AS_HOST_CACHE, 3, "r1 r1 r2 r3 r4 r5 r6 r4 r7", "2 3 4 5 1");
    expect("arc", AS_WRITE_BUFFER, 3, "w1 w1 w2 w3 w4 w5 w6 w4 w7", "2 3 4 5 1");
}

static void test_s3_fifo(void) {
    /* Two hits take 1 to the main queue, and one does not save 2. It comes back while remembered,
     * and so it too outlasts the scan. */
    expect("s3-fifo", AS_HOST_CACHE, 4, "r1 r1 r1 r2 r2 r3 r4 r5 r2 r6 r7 r8", "2 3 4 5 6");
}

static void test_bplru(void) {
    /* Writing 2 renews 0, so block {8} goes first; then all of {0, 2} before {16}. */
    expect("bplru:4", AS_WRITE_BUFFER, 3, "w0 w8 w2 w16 w24 w32 w40", "8 0 2 16");
    /* {4, 5} was written from end to end, and jumps the queue; backwards, it does not. */
    expect("bplru:2", AS_WRITE_BUFFER, 3, "w0 w4 a5 b5 w8 w10", "4 5");
    expect("bplru:2", AS_WRITE_BUFFER, 3, "w0 w5 w4 w8 w10", "0 5");
}

static void test_opt(void) {
    /* The textbook string: seven misses in three frames. */
    expect("opt", AS_HOST_CACHE, 3, "r1 r2 r3 r4 r1 r2 r5 r1 r2 r3 r4 r5", "3 4 1 2");
    /* The read of 9 passes the write buffer by, and must not put the foresight out of step. */
    expect("opt", AS_WRITE_BUFFER, 2, "w1 r9 w2 w3 w3 w1", "2");
}

int main(void) {
    test_lru();
    test_pc_lru();
    test_tri_list();
    test_cflru();
    test_cfdc();
    test_casa();
    test_lirs();
    test_lirs_history();
    test_lru_wsr();
    test_ccf_lru();
    test_arc();
    test_s3_fifo();
    test_bplru();
    test_opt();
    return 0;
}
