(* The numbers a + b sqrt d, with rational a and b and a d that is no square. *)
type t = Q.t * Q.t

let d = ref (Q.of_int 2)
let zero = (Q.zero, Q.zero)
let one = (Q.one, Q.zero)
let add (a, b) (e, f) = Q.(a + e, b + f)
let neg (a, b) = Q.(neg a, neg b)
let mul (a, b) (e, f) = Q.((a * e) + (b * f * !d), (a * f) + (b * e))
let inv (a, b) = Q.(let n = (a * a) - (b * b * !d) in (a / n, neg b / n))

let less (a, b) (e, f) =
  if Q.equal b f then Q.lt a e else Q.(let x = e - a and y = b - f in lt (y * abs y * !d) (x * abs x))

let read () = Scanf.scanf " %s %s" (fun a b -> (Q.of_string a, Q.of_string b))
let text (a, b) = Printf.sprintf "\"%s + (%s)*sqrt(%s)\"" (Q.to_string a) (Q.to_string b) (Q.to_string !d)
