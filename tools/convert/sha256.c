/* SHA-256, as FIPS 180-4 defines it. */
#include "tools/convert/sha256.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { BLOCK = 64 };

/* The first 32 bits after the point of the cube roots of the first primes. */
static const uint32_t round_constants[64] = {
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
    0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
    0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
    0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
    0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
    0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
    0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
    0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2
};

static uint32_t rotate(uint32_t word, int by)
{
    return word >> by | word << (32 - by);
}

static void schedule(const uint8_t *block, uint32_t words[64])
{
    for (size_t t = 0; t < 16; t++, block += 4)
        words[t] = (uint32_t)block[0] << 24 | (uint32_t)block[1] << 16 | (uint32_t)block[2] << 8 |
                   block[3];
    for (size_t t = 16; t < 64; t++) {
        uint32_t far = words[t - 15], near = words[t - 2];
        words[t] = words[t - 16] + (rotate(far, 7) ^ rotate(far, 18) ^ far >> 3) + words[t - 7] +
                   (rotate(near, 17) ^ rotate(near, 19) ^ near >> 10);
    }
}

static void absorb(uint32_t state[8], const uint8_t *block)
{
    uint32_t words[64], v[8];
    schedule(block, words);
    memcpy(v, state, sizeof v);
    for (size_t t = 0; t < 64; t++) {
        uint32_t a = v[0], e = v[4];
        uint32_t first = v[7] + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) +
                         ((e & v[5]) ^ (~e & v[6])) + round_constants[t] + words[t];
        uint32_t second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) +
                          ((a & v[1]) ^ (a & v[2]) ^ (v[1] & v[2]));
        const uint32_t next[8] = { first + second, a, v[1], v[2], v[3] + first, e, v[5], v[6] };
        memcpy(v, next, sizeof v);
    }
    for (size_t i = 0; i < 8; i++)
        state[i] += v[i];
}

static void absorb_ending(uint32_t state[8], uint8_t block[BLOCK], uint64_t size)
{
    size_t used = (size_t)(size % BLOCK);
    memset(block + used, 0, BLOCK - used);
    block[used] = 0x80;
    if (used >= BLOCK - 8) {
        absorb(state, block);
        memset(block, 0, BLOCK);
    }
    for (size_t i = 0; i < 8; i++)
        block[BLOCK - 1 - i] = (uint8_t)(size * 8 >> 8 * i);
    absorb(state, block);
}

digest digest_file(const char *path)
{
    digest result = { 0 };
    struct stat about;
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return result;
    uint32_t state[8] = { 0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a,
                          0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19 };
    uint8_t block[BLOCK];
    for (size_t got = BLOCK; got == BLOCK; result.size += got) {
        got = fread(block, 1, BLOCK, file);
        if (got == BLOCK)
            absorb(state, block);
    }
    absorb_ending(state, block, result.size);
    for (size_t i = 0; i < 8 && !ferror(file); i++)
        snprintf(result.sha256 + 8 * i, 9, "%08lx", (unsigned long)state[i]);
    fclose(file);
    return result;
}
