import { Chan } from "ts-chan";

// `skills` carries data. The school answers each request by sending a skill on it.
export async function nextSkill(skills: Chan<string>, requests: Chan<string>, pupil: string) {
  const offered = skills.tryRecv();
  if (offered) return offered.value;
  await requests.send(pupil);
  return (await skills.recv()).value;
}
