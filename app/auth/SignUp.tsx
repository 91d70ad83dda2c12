import { api } from "../client/api";
import { enter, nextPath } from "../client/session";
import { Form } from "../ui/Form";
import { EmailField, Gate, NameField, NewPasswordField, SsoButton } from "./Gate";

export function SignUp({ invitation, first }: { invitation?: string; first?: boolean }) {
  const signUp = (values: object) =>
    api("POST", "/auth/sign-up", { ...values, invitation }).then(() => enter(nextPath()));
  return (
    <Gate
      title={first ? "Create the owner’s account" : "Create your account"}
      lead={first && "This is the server’s first account. It can invite the rest of your team."}
    >
      <Form submit="Create account" onSubmit={signUp}>
        <NameField />
        <EmailField />
        <NewPasswordField label="Password" />
      </Form>
      <SsoButton invitation={invitation} />
    </Gate>
  );
}
