/* Pairing, the keyed handshake, and the protection of messages. See docs/security.md. */
#ifndef PROTOCOL_SEAL_H
#define PROTOCOL_SEAL_H

#define KEY_SIZE       32
#define KEY_ID_SIZE    8  /* the start of HChaCha20(key, LABEL_KEY_ID) */
#define KEY_INPUT_SIZE 16 /* of HChaCha20: a label, a challenge or the PC's nonce */

#define LABEL_KEY_ID "dosdock key id.."
#define LABEL_PAIRED "dosdock new key."

/* A pairing code, in capitals and padded with zeros, is itself a key. */
#define CODE_LENGTH   20
#define CODE_ALPHABET "0123456789ABCDEFGHJKMNPQRSTVWXYZ"

/* The data of PAIR, and of a paired PC's HELLO. CHALLENGE sends only the key's id. The reply's
 * data is a text, and after it a tag if the level is LEVEL_OK. */
#define PROOF_KEY_ID_AT 0
#define PROOF_NONCE_AT  8
#define PROOF_TAG_AT    24
#define PROOF_SIZE      40

/* The nonce of ChaCha20-Poly1305. The other bytes are zero. */
#define NONCE_PURPOSE_AT 0 /* byte */
#define NONCE_EPOCH_AT   2 /* word */
#define NONCE_NUMBER_AT  4 /* dword */
#define NONCE_SIZE       12

#define PURPOSE_REQUEST      1
#define PURPOSE_REPLY        2
#define PURPOSE_PC_PROOF     3
#define PURPOSE_SERVER_PROOF 4

#endif
