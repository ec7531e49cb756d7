package relay

const slots = 0
