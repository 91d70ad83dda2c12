"use client";
import Link from "next/link";
import { EmailField, Gate, SsoButton } from "../auth/Gate";
import { api } from "../client/api";
import { enter, nextPath, useSession } from "../client/session";
import { Unloaded } from "../shell/Problem";
import { ErrorText, Field, Form } from "../ui/Form";

const SSO_FAILURES = new Map([
  ["invitation_needed", "You have no account here yet. Ask an administrator for an invitation link."],
  ["account_not_linked", "An account with that address exists already. Sign in with its password."],
]);

export default function SignInPage() {
  const { data, error } = useSession();
  if (!data) return <Unloaded error={error} />;
  if (data.awaitingOwner) {
    return (
      <Gate
        title="Almost ready"
        lead="To create the owner’s account, open the one-time link that the server printed when it started."
      />
    );
  }
  const failure = new URLSearchParams(location.search).get("error");
  return (
    <Gate title="Sign in">
      {failure && <ErrorText>{SSO_FAILURES.get(failure) ?? "Single sign-on failed. Try again."}</ErrorText>}
      <Form submit="Sign in" onSubmit={(values) => api("POST", "/auth/sign-in", values).then(() => enter(nextPath()))}>
        <EmailField />
        <Field label="Password" name="password" type="password" autoComplete="current-password" />
      </Form>
      <SsoButton />
      <p className="muted">
        {data.openSignUp ? (
          <>
            New here? <Link href={`/sign-up${location.search}`}>Create an account</Link>.
          </>
        ) : (
          "No account? Open the share link or invitation that you were sent."
        )}{" "}
        The server’s operator can reset a password.
      </p>
    </Gate>
  );
}
