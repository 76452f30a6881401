import type { X509Certificate } from "node:crypto";

function isSignedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  return certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
}

/** Whether a TLS client's chain, leaf first, bears `name` and leads through authorities to one of `trusted`. */
export function isChainOf(
  name: string,
  chain: readonly X509Certificate[],
  trusted: readonly X509Certificate[],
  now: Date,
): boolean {
  if (!chain[0]?.checkHost(name, { subject: "always", wildcards: false })) return false;
  for (const [index, certificate] of chain.entries()) {
    if (now < new Date(certificate.validFrom) || now > new Date(certificate.validTo)) return false;
    if (trusted.some((authority) => isSignedBy(certificate, authority))) return true;
    const issuer = chain[index + 1];
    if (!issuer?.ca || !isSignedBy(certificate, issuer)) return false;
  }
  return false;
}
