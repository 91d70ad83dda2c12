"use client";
import { useParams } from "next/navigation";
import { Gate, NewPasswordField } from "../../auth/Gate";
import { api } from "../../client/api";
import { enter } from "../../client/session";
import { Form } from "../../ui/Form";

export default function ResetPasswordPage() {
  const { token } = useParams<{ token: string }>();
  const reset = (values: object) => api("POST", "/auth/reset-password", { ...values, token }).then(() => enter("/"));
  return (
    <Gate title="Choose a new password" lead="This signs the account out everywhere else.">
      <Form submit="Set password" onSubmit={reset}>
        <NewPasswordField label="New password" />
      </Form>
    </Gate>
  );
}
