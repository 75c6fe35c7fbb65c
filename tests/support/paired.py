"""A simulated PC with a key, written from docs/security.md over libsodium.

    pc = pair(daemon, "LATHE")          # paired and connected; sealed=True encrypts
    daemon.run("grant", "LATHE", "WORK", "ro")
"""
import ctypes
import ctypes.util
import os

from .pc import PC, P, Reply, request_head, u8, u16, u32

SODIUM = ctypes.CDLL(ctypes.util.find_library("sodium"))


class Forged(Exception):
    """The server's reply did not carry the right tag."""


def derive(key, sixteen_bytes):
    derived = ctypes.create_string_buffer(P.KEY_SIZE)
    SODIUM.crypto_core_hchacha20(derived, sixteen_bytes, key, None)
    return derived.raw


def aead(key, nonce, associated, secret):
    """ChaCha20-Poly1305. Returns the ciphertext and the tag."""
    cipher, tag = ctypes.create_string_buffer(len(secret)), ctypes.create_string_buffer(16)
    SODIUM.crypto_aead_chacha20poly1305_ietf_encrypt_detached(
        cipher, tag, None, secret, ctypes.c_ulonglong(len(secret)), associated,
        ctypes.c_ulonglong(len(associated)), None, nonce, key)
    return cipher.raw, tag.raw


def protect(key, purpose, head, data=b"", epoch=0, number=0, sealed=False):
    """The data as it travels, and its tag. The cipher is its own inverse."""
    nonce = u8(purpose) + b"\0" + u16(epoch) + u32(number) + bytes(4)
    padded = head + bytes(-len(head) % 16)
    if sealed:
        return aead(key, nonce, padded, data)
    return data, aead(key, nonce, padded + data, b"")[1]


def key_of_code(code):
    return code.replace("-", "").encode().ljust(P.KEY_SIZE, b"\0")


class PairedPC(PC):
    key = session_key = None
    epoch = 0

    @property
    def sealed(self):
        return bool(self.features & P.FEATURE_SEALED)

    def shake(self, op, secret, fields=None):
        """Prove a secret. Returns the reply, and the handshake's key if the server agreed."""
        self.session, nonce = 0, os.urandom(P.KEY_INPUT_SIZE)
        key_id = derive(secret, P.LABEL_KEY_ID.encode())[:P.KEY_ID_SIZE]
        challenge = self.call(P.SERVICE_SESSION, P.SESSION_CHALLENGE, key_id).data
        key = derive(derive(secret, challenge), nonce)
        head = request_head(P.SERVICE_SESSION, op, fields=fields)
        proof = key_id + nonce + protect(key, P.PURPOSE_PC_PROOF, head)[1]
        reply = self.call(P.SERVICE_SESSION, op, proof, fields=fields)
        if reply.level != P.LEVEL_OK:
            return reply, None
        text, tag = reply.data[:-P.PACKET_TAG_SIZE], reply.data[-P.PACKET_TAG_SIZE:]
        if tag != protect(key, P.PURPOSE_SERVER_PROOF, reply.head[P.REPLY_RESULTS_AT:], text)[1]:
            raise Forged()
        return Reply(reply.head, text), key

    def pair(self, code):
        reply, key = self.shake(P.SESSION_PAIR, key_of_code(code))
        self.key = key and derive(key, P.LABEL_PAIRED.encode())
        return reply

    def hello(self, version=P.PROTOCOL_VERSION, nonce=None):
        fields = self.hello_fields(version, nonce or os.urandom(4))
        self.welcome, self.session_key = self.shake(P.SESSION_HELLO, self.key, fields)
        self.session, self.epoch = self.welcome.dword(P.WELCOME_SESSION_AT), self.welcome.epoch
        return self.welcome

    def prepare(self, service, op, data=b"", **head):
        super().prepare(service, op, data, **head)
        self.plain = bytes(data)
        if self.session:
            self.tag_request()

    def tag_request(self):
        request = self.request
        request.data, request.tag = protect(self.session_key, P.PURPOSE_REQUEST, request.head,
                                            self.plain, self.epoch, request.number, self.sealed)

    def again(self):
        for _ in range(3):
            reply = super().again()
            if not self.request.session or self.open(reply):
                return reply
            self.epoch = reply.epoch
            self.tag_request()
        raise Forged()

    def open(self, reply):
        head = reply.head[:P.REPLY_GAP_AT] + bytes(2) + reply.head[P.REPLY_EPOCH_AT:]

        def apply(data):
            return protect(self.session_key, P.PURPOSE_REPLY, head, data, reply.epoch,
                           self.request.number, self.sealed)

        reply.data = apply(reply.data)[0]
        return reply.tag == apply(reply.data)[1]


def new_code(daemon, name):
    return daemon.run("client", "pair", name).stdout.splitlines()[-1]


def pair(daemon, name, link="udp", sealed=False, features=P.FEATURE_PRINT, **options):
    features |= P.FEATURE_KEY | (P.FEATURE_SEALED if sealed else 0)
    pc = daemon.pc(link, hello=False, kind=PairedPC, features=features, **options)
    assert pc.pair(new_code(daemon, name)).level == P.LEVEL_OK
    assert pc.hello().level == P.LEVEL_OK
    return pc
