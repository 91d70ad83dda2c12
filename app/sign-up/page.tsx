"use client";
import { Gate } from "../auth/Gate";
import { SignUp } from "../auth/SignUp";
import { useSession } from "../client/session";
import { Unloaded } from "../shell/Problem";

export default function SignUpPage() {
  const { data, error } = useSession();
  if (!data) return <Unloaded error={error} />;
  if (data.openSignUp) return <SignUp />;
  return <Gate title="Accounts are by invitation" lead="Ask an administrator of this server for an invitation link." />;
}
