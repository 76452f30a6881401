import { X509Certificate } from "node:crypto";
import { type DetailedPeerCertificate, TLSSocket } from "node:tls";
import type { Call, HttpDeps } from "./deps.ts";

const MAX_CHAIN = 6;

/** What the caller presented, leaf first. TLS has proved that they hold the leaf's key, and nothing more. */
export function clientChainOf(c: Call): X509Certificate[] {
  const { socket } = c.env.incoming;
  const chain: X509Certificate[] = [];
  let link: DetailedPeerCertificate | undefined =
    socket instanceof TLSSocket ? socket.getPeerCertificate(true) : undefined;
  while (link?.raw && chain.length < MAX_CHAIN) {
    chain.push(new X509Certificate(link.raw));
    link = link.issuerCertificate === link ? undefined : link.issuerCertificate;
  }
  return chain;
}

/** PEM that is percent-encoded or on one line, or base64 DER, bare or between the colons of RFC 9440. */
function forwardedCertificate(header: string): X509Certificate | undefined {
  try {
    return new X509Certificate(Buffer.from(decodeURIComponent(header).replace(/-----[A-Z ]+-----|:/g, ""), "base64"));
  } catch {
    return undefined;
  }
}

/** Whether the caller, or the client of a trusted proxy, holds this very certificate, and it is in date. */
export function showsCertificate(deps: HttpDeps, c: Call, pem: string): boolean {
  const { clientCertificateHeader: name, isTrustedProxy, clock } = deps;
  const forwarded = name && isTrustedProxy(c.env.incoming.socket.remoteAddress ?? "") ? c.req.header(name) : undefined;
  const shown = forwarded ? forwardedCertificate(forwarded) : clientChainOf(c)[0];
  if (!shown?.raw.equals(new X509Certificate(pem).raw)) return false;
  return new Date(shown.validFrom) <= clock.now() && clock.now() <= new Date(shown.validTo);
}
