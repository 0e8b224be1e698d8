export default function About() {
  return 'A shop';
}
