export default function late(_request, response) {
  response.write('a');
  throw new RangeError('too late');
}
